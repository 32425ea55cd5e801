from django.core.files.uploadedfile import SimpleUploadedFile

from bibliography.models import Subject
from bibliography.subjects.classifying import classify
from tests.routes.table import EVERYONE, MODERATORS, delete, get, post, put


def subject(world):
    classify({world.work.pk: [("Prose", "Novels"), ("Verse",)]})
    return Subject.objects.get(name="Prose")


def other(world):
    subject(world)
    return Subject.objects.get(name="Verse").pk


def something_listed(world):
    subject(world)
    return ()


def versioned(**data):
    def made(world):
        given = {name: value(world) if callable(value) else value for name, value in data.items()}
        return given | {"version": subject(world).version}

    return made


def file(world):
    return {"file": SimpleUploadedFile("subjects.csv", b"name\nDrama > Interludes\n")}


ROUTES = [
    get("subjects", EVERYONE, something_listed),
    get("subject", EVERYONE, subject),
    get("subject_feed", EVERYONE, subject),
    get("narrower_subjects", EVERYONE, subject),
    get("export_subjects", EVERYONE, something_listed, query="?format=skos"),
    get("import_subjects", MODERATORS),
    post("import_subjects", MODERATORS, data=file),
    get("add_subject", MODERATORS),
    post("add_subject", MODERATORS, data={"name": "Drama"}),
    get("add_narrower_subject", MODERATORS, subject),
    post("add_narrower_subject", MODERATORS, subject, {"name": "Tales"}),
    get("edit_subject", MODERATORS, subject),
    post("edit_subject", MODERATORS, subject, versioned(name="Fiction")),
    post("move_subject", MODERATORS, subject, versioned(parent="Verse")),
    post("merge_subject", MODERATORS, subject, versioned(into="Verse")),
    post("place_subject", MODERATORS, subject, {"position": 2}),
    post("alphabetise_subjects", MODERATORS, subject),
    post("remove_subject", MODERATORS, subject, versioned()),
    get("api:subjects", EVERYONE, something_listed),
    post("api:subjects", MODERATORS, data={"name": "Drama"}),
    get("api:subject", EVERYONE, subject),
    put("api:subject", MODERATORS, subject, versioned(name="Fiction")),
    delete("api:subject", MODERATORS, subject),
    post("api:move_subject", MODERATORS, subject, versioned(parent=other)),
    post("api:merge_subject", MODERATORS, subject, versioned(into=other)),
    post("api:place_subject", MODERATORS, subject, {"position": 2}),
    get("api:export_subjects", EVERYONE, something_listed, query="?format=skos"),
    post("api:import_subjects", MODERATORS, data={"text": "name\nWorks > Interludes\n"}),
]
