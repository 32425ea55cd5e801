from celery import shared_task

from bibliography.spellings import surveys
from bibliography.spellings.fields import Field
from escrutinio.jobs import enqueue
from escrutinio.jobs.table import unfinished


@shared_task
def survey_spellings(field: str) -> None:
    surveys.make(Field(field))


def request_survey(field: Field) -> None:
    key = f"survey the spellings of {field}"
    if not unfinished(survey_spellings).filter(key=key).exists():
        enqueue(survey_spellings, key=key, field=field.value)
