"""What owners have said of the checklist's steps, and what they have tested."""

from datetime import datetime

from django.utils import timezone

from escrutinio.models import ChecklistMark


def confirm(step: str, what: str = "yes") -> None:
    values = {"confirmed": what, "is_set_aside": False, "marked_at": timezone.now()}
    ChecklistMark.objects.update_or_create(step=step, defaults=values)


def unconfirm(step: str) -> None:
    ChecklistMark.objects.filter(step=step).update(confirmed="")


def confirmed_at(step: str, what: str = "yes") -> datetime | None:
    marks = ChecklistMark.objects.filter(step=step, confirmed=what)
    return marks.values_list("marked_at", flat=True).first()


def set_aside(step: str, *, is_set_aside: bool) -> None:
    ChecklistMark.objects.update_or_create(step=step, defaults={"is_set_aside": is_set_aside})


def steps_set_aside() -> set[str]:
    return set(ChecklistMark.objects.filter(is_set_aside=True).values_list("step", flat=True))
