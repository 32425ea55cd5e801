import json
from datetime import timedelta
from importlib import import_module
from io import StringIO

import pytest
from django.apps import apps
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from bibliography import citations
from bibliography.bulk_edits import services as bulk_edits
from bibliography.bulk_edits.operations import ReplaceInField
from bibliography.models import Citation, Suggestion
from bibliography.search import index
from bibliography.subjects.classifying import classify
from bibliography.worklists import lists, tasks
from escrutinio import integrity
from escrutinio.jobs import run_due
from moderation import ledger
from tests import factories

pytestmark = pytest.mark.django_db

migration = import_module("bibliography.migrations.0025_faults_and_detected_languages")

WHOLE = {"by": "Ávila, Ana", "language": "es", "publisher": "Cuesta"}
FLAWS = {
    "no-date": {"issued": "in press"},
    "no-language": {"language": "Elvish"},
    "no-subject": {},
    "no-pages": {"type": "chapter", "container_title": "Actas"},
    "no-container": {"type": "chapter", "page": "1-9"},
    "no-author": {"by": []},
    "no-publisher": {"publisher": ""},
    "date": {"issued": "2004-02-30"},
    "isbn": {"ISBN": "0306406153"},
    "markup": {"title": "Arms &amp; Letters<br>"},
    "capitals": {"title": "DON QUIJOTE"},
    "future": {"issued": "2150"},
}


@pytest.fixture
def works():
    """One work for each list, by the list's name."""
    made = {name: factories.citation(**WHOLE | flaw) for name, flaw in FLAWS.items()}
    classify({work.pk: [("Prose",)] for name, work in made.items() if name != "no-subject"})
    return made


def counts():
    return {each.name: count for each in lists.every() if (count := each.count())}


def test_each_count_opens_a_search_and_a_bulk_edit_of_the_same_works(
    client_for, moderator, user, works
):
    factories.citation(user, title="STILL WAITING", issued="")
    client = client_for(moderator)
    page = client.get(reverse("worklists"))
    rows = [*page.context["gaps"], *page.context["faults"]]
    assert {each.name: count for each, count in rows} == dict.fromkeys(FLAWS, 1)
    for listed in client.get(reverse("api:worklists")).json()["results"]:
        work, where = works[listed["name"]], listed["where"]
        assert listed["count"] == 1
        assert f'href="/search/?{where}"' in page.text
        assert f'href="{reverse("new_bulk_edit")}?{where}"' in page.text
        assert list(client.get(f"/search/?{where}").context["page"]) == [work]
        assert bulk_edits.works_matching(bulk_edits.criteria_at(where)) == [work.pk]


@pytest.mark.parametrize(
    ("name", "problem"),
    [
        ("no-date", "Date: “in press” gives no usable year."),
        ("no-language", "Language: “Elvish” is not a known language."),
        ("no-pages", "No pages"),
        ("isbn", "ISBN: The check digit of 0306406153 is wrong."),
        ("future", "Date: “2150” is later than next year."),
    ],
)
def test_a_visitor_is_told_what_is_wrong_and_how_to_correct_it(client, works, name, problem):
    page = client.get(reverse("worklist", args=[name])).text
    assert "Help wanted" in page
    assert problem in page
    assert reverse("suggest_edit", args=[works[name].pk]) in page
    assert reverse("new_bulk_edit") not in page
    [listed] = client.get(reverse("api:worklist", args=[name])).json()["results"]
    assert (listed["citation"]["id"], listed["problems"]) == (works[name].pk, [problem])


def test_quoted_markup_stays_text(client):
    factories.citation(title='A <img src="x"> title')
    page = client.get(reverse("worklist", args=["markup"])).text
    assert "“&lt;img src=&quot;x&quot;&gt;” is markup" in page
    assert '<img src="x"' not in page


def test_subjects_are_wanted_only_on_a_site_that_has_some(client):
    first, second = (factories.citation(**WHOLE) for _ in range(2))
    assert counts() == {}
    assert client.get(reverse("worklist", args=["no-subject"])).status_code == 404
    classify({first.pk: [("Prose",)]})
    page = client.get(reverse("worklist", args=["no-subject"]))
    assert list(page.context["page"]) == [second]
    assert reverse("work_subjects", args=[second.pk]) in page.text
    classify({second.pk: [("Prose",)]})
    assert counts() == {}


def test_the_future_moves_with_the_clock(client, monkeypatch):
    now = timezone.now()
    for ahead in (1, 2):
        factories.citation(**WHOLE, issued=str(timezone.localdate().year + ahead))
    assert counts() == {"future": 1}
    for address in (reverse("worklists"), reverse("api:worklist", args=["future"])):
        assert "no-store" in client.get(address)["Cache-Control"]
    monkeypatch.setattr(timezone, "now", lambda: now + timedelta(days=366))
    assert counts() == {}


def test_counts_follow_a_bulk_edit_and_its_undo(moderator):
    work = factories.citation(**WHOLE, title="Arms &amp; Letters")
    mending = ReplaceInField("title", "&amp;", "&")
    edit = bulk_edits.start(moderator, bulk_edits.prepare(moderator, mending, [work.pk]))
    assert counts() == {}
    bulk_edits.undo(moderator, edit)
    assert counts() == {"markup": 1}
    assert integrity.problems() == []


def test_the_command_edits_a_list(works):
    arguments = ["--where", "fault=isbn", "--field", "ISBN", "--clear", "--json"]
    call_command("edit_citations", *arguments, stdout=(output := StringIO()))
    assert json.loads(output.getvalue())["changed"] == 1
    assert counts().keys() == FLAWS.keys() - {"isbn"}


def test_a_members_correction_clears_the_list_and_earns(client_for, user, moderator):
    work, client = factories.citation(**WHOLE, title="DON QUIJOTE"), client_for(user)
    address = reverse("suggest_edit", args=[work.pk])
    form = client.get(address).context["form"]
    typed = {each.html_name: each.value() or "" for each in form}
    client.post(address, typed | {"title": "Don Quijote", "reason": "The title page."})
    call_command("recompute_reputation", stdout=StringIO())
    user.refresh_from_db()
    assert (counts(), user.standing) == ({"capitals": 1}, 0)

    ledger.vote(moderator, Suggestion.objects.get().contribution, approves=True)
    call_command("recompute_reputation", stdout=StringIO())
    user.refresh_from_db()
    assert counts() == {}
    assert user.standing > 0


def test_a_correction_returns_to_the_list_which_tells_only_its_author(client, client_for, user):
    work, browser = factories.citation(**WHOLE, title="DON QUIJOTE"), client_for(user)
    listed = reverse("worklist", args=["capitals"])
    address = f"{reverse('suggest_edit', args=[work.pk])}?next={listed}"
    assert address in browser.get(listed).text
    typed = {each.html_name: each.value() or "" for each in browser.get(address).context["form"]}
    answer = browser.post(address, typed | {"title": "Don Quijote", "reason": "The title page."})
    assert answer.url == listed
    readers = (browser, client_for(factories.member()), client)
    told = ["Your correction is waiting" in each.get(listed).text for each in readers]
    assert told == [True, False, False]


def test_adding_a_subject_returns_to_the_list(client_for, moderator):
    first, second = (factories.citation(**WHOLE) for _ in range(2))
    classify({first.pk: [("Prose",)]})
    browser, listed = client_for(moderator), reverse("worklist", args=["no-subject"])
    address = f"{reverse('work_subjects', args=[second.pk])}?next={listed}"
    assert address in browser.get(listed).text
    page = browser.get(f"{address}&q=prose")
    # Both the search for a subject and the choice of one carry it.
    assert page.text.count(f'name="next" value="{listed}"') == 2
    chosen = {"subject": page.context["choices"][0]["subject"].pk, "next": listed}
    assert browser.post(reverse("add_work_subject", args=[second.pk]), chosen).url == listed


def test_the_search_page_counts_faults_only_when_one_is_chosen(client, works):
    assert ">Faults<" not in client.get("/search/").text
    assert ">Faults<" in client.get("/search/?fault=isbn").text


def test_a_stale_column_is_found_and_repaired(works):
    index.touch([works["isbn"].pk], faults=0)
    assert [each.check for each in integrity.repair()] == ["citation-columns"]
    assert counts()["isbn"] == 1


@pytest.mark.parametrize("limit", [100, 3])
def test_an_upgrade_examines_the_works_at_once_or_in_a_job(client, monkeypatch, works, limit):
    monkeypatch.setattr(migration, "MAX_DONE_HERE", limit)
    monkeypatch.setattr(tasks, "CHUNK", 2)
    monkeypatch.setattr(tasks, "WORKS_PER_JOB", 5)
    index.touch([each.pk for each in works.values()], faults=None)
    migration.find_faults(apps, None)
    assert ("still being examined" in client.get(reverse("worklists")).text) == (limit == 3)
    assert integrity.problems() == []
    run_due()
    assert counts() == dict.fromkeys(FLAWS, 1)
    assert not Citation.objects.filter(faults=None).exists()


def test_a_work_that_leaves_public_view_leaves_its_list(user, moderator):
    work = factories.citation(user, **WHOLE, title="DON QUIJOTE")
    assert counts() == {}
    citations.edit_and_approve(moderator, work, work.record | {"volume": "1"}, version=1)
    assert counts() == {"capitals": 1}
    ledger.undo(moderator, work.contribution)
    assert counts() == {}
