import pytest
from django.urls import reverse

from bibliography import citations
from bibliography.bulk_edits import services as bulk_edits
from bibliography.formats.language_guessing import detect_language
from bibliography.models import BulkEdit, Citation
from bibliography.worklists import languages, tasks
from escrutinio import integrity
from escrutinio.jobs import run_due
from moderation.errors import NotAllowed
from tests import factories

FRENCH = "Les moulins à vent dans la littérature française"
GERMAN = "Über die Entstehung des modernen Romans und seine Geschichte"
ENGLISH = "This study shows how the readers of the novel have understood the madness of its hero."
INDEX = "/detected-languages/"


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"title": FRENCH}, "fr"),
        ({"title": FRENCH.upper()}, "fr"),
        ({"title": "汉语方言分区方法的历史与现状研究"}, "zh"),
        ({"title": "การศึกษาเปรียบเทียบภาษาไทย"}, "th"),
        ({"title": f"{GERMAN} [{ENGLISH}]"}, "de"),
        ({"title": f"[{ENGLISH}]", "abstract": ENGLISH}, ""),
        ({"title": FRENCH, "abstract": ENGLISH}, "fr"),
        ({"title": f"Review of {GERMAN}"}, ""),
        ({"title": "Windmills"}, ""),
        ({"title": "Windmills", "abstract": ENGLISH}, "en"),
        ({"title": "Molinos", "abstract": ENGLISH}, ""),
        ({"title": "1605"}, ""),
        ({"title": FRENCH, "language": "Elvish"}, ""),
    ],
)
def test_detection(fields, code):
    assert detect_language(factories.record(**fields)) == code


@pytest.fixture
def works(db):
    made = [factories.citation(title=each) for each in (FRENCH, f"{FRENCH} II", GERMAN, "1605")]
    tasks.detect_languages()
    return made


def offered():
    return {group.code: (group.offered, group.left_out) for group in languages.groups()}


def stored(works):
    return [Citation.objects.get(pk=each.pk).record.get("language") for each in works]


def test_opening_the_page_has_a_job_read_the_public_works(client_for, moderator, user, monkeypatch):
    monkeypatch.setattr(tasks, "WORKS_PER_JOB", 1)
    for title in (FRENCH, GERMAN, "1605"):
        factories.citation(title=title)
    factories.citation(user, title=FRENCH)
    factories.citation(title=FRENCH, language="de")
    client = client_for(moderator)
    assert "Works left: 3." in client.get(INDEX).text
    assert offered() == {}
    run_due()
    page = client.get(INDEX).text
    assert "Offered for 2 of the 3 without" in page
    assert FRENCH in page
    assert offered() == {"fr": (1, 0), "de": (1, 0)}


def test_what_is_not_left_out_is_filled_in_by_one_edit_that_can_be_undone(
    client_for, moderator, works
):
    client, shown = client_for(moderator), [works[0].pk, works[1].pk]
    client.post(f"{INDEX}fr/leave-out/", {"shown": shown, "work": shown})
    client.post(f"{INDEX}fr/leave-out/", {"shown": shown, "work": works[1].pk})
    assert offered() == {"fr": (1, 1), "de": (1, 0)}
    assert f'name="work" value="{works[1].pk}" checked' in client.get(f"{INDEX}fr/").text

    answer = client.post(reverse("fill_languages"), {"language": ["fr", "\x00"]})
    edit = BulkEdit.objects.get()
    assert (answer.url, stored(works)) == (edit.get_absolute_url(), [None] * 4)
    bulk_edits.start(moderator, edit)
    assert stored(works) == ["fr", None, None, None]
    assert offered() == {"fr": (0, 1), "de": (1, 0)}

    bulk_edits.undo(moderator, edit)
    tasks.detect_languages()
    assert offered() == {"fr": (1, 1), "de": (1, 0)}
    assert integrity.problems() == []


def test_the_api_does_the_same(client_for, moderator, works):
    client, root = client_for(moderator), f"/api/v1{INDEX}"
    client.patch(f"{root}fr/", {"leave_out": [works[1].pk, works[2].pk]}, "application/json")
    assert client.get(root).json() == {
        "waiting": 0,
        "languages": [
            {"code": "de", "offered": 1, "left_out": 0},
            {"code": "fr", "offered": 1, "left_out": 1},
        ],
    }
    assert [x["is_left_out"] for x in client.get(f"{root}fr/").json()["results"]] == [False, True]
    made = client.post(f"{root}fill/", {"languages": ["fr", "de"]}, "application/json").json()
    bulk_edits.start(moderator, BulkEdit.objects.get(pk=made["id"]))
    assert stored(works) == ["fr", None, "de", None]


def test_detection_follows_an_edit_and_leaving_out_outlasts_one(moderator, works):
    languages.choose(moderator, "fr", leave_out=[works[0].pk, works[1].pk])
    citations.edit(moderator, works[0], works[0].record | {"volume": "2"}, version=1)
    citations.edit(moderator, works[1], works[1].record | {"title": GERMAN}, version=1)
    assert offered() == {"de": (1, 0)}
    tasks.detect_languages()
    assert offered() == {"fr": (0, 1), "de": (2, 0)}


def test_a_work_edited_while_it_is_read_is_read_again(moderator, monkeypatch):
    work = factories.citation(title=FRENCH)

    def detect_during_an_edit(record):
        if record["title"] == FRENCH:
            citations.edit(moderator, work, record | {"title": GERMAN}, version=1)
        return detect_language(record)

    monkeypatch.setattr(tasks, "detect_language", detect_during_an_edit)
    tasks.detect_languages()
    assert offered() == {}
    run_due()
    assert offered() == {"de": (1, 0)}


def test_choosing_nothing_or_too_much_is_refused(client_for, moderator, user, works):
    client = client_for(moderator)
    assert "at least one language" in client.post(reverse("fill_languages"), follow=True).text
    answer = client.post(f"{INDEX}fr/leave-out/", {"work": list(range(1, 202))}, follow=True)
    assert "at most 200" in answer.text
    with pytest.raises(NotAllowed):
        languages.choose(user, "fr", leave_out=[works[0].pk])
    assert offered() == {"fr": (2, 0), "de": (1, 0)}


def test_a_stale_detection_is_found_and_made_again(works):
    Citation.objects.filter(pk=works[2].pk).update(detected_language="fr")
    assert [each.check for each in integrity.repair()] == ["detected-languages"]
    tasks.detect_languages()
    assert offered() == {"fr": (2, 0), "de": (1, 0)}
