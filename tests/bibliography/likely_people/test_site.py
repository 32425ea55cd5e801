import html
import re

import pytest
from django.urls import reverse
from django.utils import timezone

from bibliography import formats
from bibliography.imports.importer import Importer
from bibliography.likely_people import pairs, scanning
from bibliography.merging import authors
from bibliography.models import Classification, Person, Subject
from bibliography.subjects import changing
from escrutinio.jobs import run_due
from escrutinio.models import Job
from moderation import ledger
from moderation.bans import services as bans
from moderation.errors import NotAllowed
from tests import factories
from tests.queries import queries_for

pytestmark = pytest.mark.django_db

KAREN, KAREN_L = "Adams, Karen", "Adams, Karen L."


def works(*bylines, **fields):
    return [factories.citation(by=by.split(" and "), **fields) for by in bylines]


def person(name):
    return Person.objects.filter(sort_name=name).earliest("pk")


def listed():
    return [tuple(sorted((e.first.sort_name, e.second.sort_name))) for e in pairs.waiting()]


def scanned():
    scanning.scan()
    return listed()


def test_the_best_supported_pair_comes_first():
    works("Prueba, L.", "Prueba, Luis")
    works(f"{KAREN} and Otra, Eva", f"{KAREN_L} and Otra, Eva")
    assert scanned() == [(KAREN, KAREN_L), ("Prueba, L.", "Prueba, Luis")]


def test_the_page_and_the_api_give_the_evidence(client_for, moderator):
    shared = {"keyword": "<b>mills</b>", "container_title": "Anales", "type": "article-journal"}
    subject = Subject.objects.create(name="Windmills")
    changing.finish()
    for work in works(f"{KAREN} and Otra, Eva", f"{KAREN_L} and Otra, Eva", **shared):
        Classification.objects.create(citation=work, subject=subject)
    works(KAREN, issued="1990")
    scanning.scan()
    client = client_for(moderator)
    page = client.get(reverse("likely_people")).text
    for text in ("Eva Otra", "Windmills", "&lt;b&gt;mills", "Anales", "1990–2005", "years overlap"):
        assert text in page
    [row] = client.get(reverse("api:likely_people")).json()["results"]
    assert [each["id"] for each in row["coauthors"]] == [person("Otra, Eva").pk]
    assert row["subjects"] == [{"id": subject.pk, "name": "Windmills"}]
    assert row["first_career"] == {"work_count": 2, "first_year": 1990, "last_year": 2005}


def test_two_authors_of_one_work_are_two_people_but_its_editor_may_be_its_author():
    works(f"{KAREN} and {KAREN_L}")
    works("Prueba, L.", editor="Prueba, Luis")
    assert scanned() == [("Prueba, L.", "Prueba, Luis")]


def test_an_initial_that_fits_several_needs_more_evidence(client_for, moderator):
    works("Adams, K. and Otra, Eva", f"{KAREN} and Otra, Eva", "Adams, Kevin")
    assert scanned() == [("Adams, K.", KAREN)]
    assert "also fits 1 other author." in client_for(moderator).get(reverse("likely_people")).text


def test_careers_far_apart_count_against_a_pair(client_for, moderator):
    works("Prueba, L.", "Wang, Xiaoming", issued="1900")
    works("Prueba, Luis", "Wang, Xiao-ming", issued="2000")
    assert scanned() == [("Wang, Xiao-ming", "Wang, Xiaoming")]
    assert "years are far apart" in client_for(moderator).get(reverse("likely_people")).text


def test_a_dismissal_outlasts_scans_until_it_is_taken_back(client_for, moderator, user):
    works(KAREN, KAREN_L)
    client = client_for(moderator)
    assert "on its way" in client.post(reverse("scan_likely_people"), follow=True).text
    run_due()
    pair = pairs.waiting().get()
    with pytest.raises(NotAllowed):
        pairs.dismiss(user, pair)
    client.post(reverse("dismiss_likely_people", args=[pair.pk]))
    assert scanned() == []
    restore = reverse("restore_likely_people", args=[pair.pk])
    assert restore in client.get(reverse("dismissed_people")).text
    client.post(restore)
    assert listed() == [(KAREN, KAREN_L)]


def test_a_dismissal_follows_a_person_into_a_merge(moderator):
    works(KAREN, KAREN_L, "Adams, Karen Lee")
    scanning.scan()
    pairs.dismiss(moderator, pairs.waiting().get(first=person(KAREN), second=person(KAREN_L)))
    authors.merge(moderator, kept=person("Adams, Karen Lee"), duplicate=person(KAREN_L))
    assert listed() == scanned() == []


def test_a_merge_comes_back_to_the_list_which_the_pair_has_left(client_for, moderator):
    works(KAREN, KAREN_L, KAREN_L)
    scanning.scan()
    client, address = client_for(moderator), reverse("likely_people")
    link = re.search(r'href="([^"]+)"[^>]*>Merge…', client.get(address).text)[1]
    page = client.get(html.unescape(link)).text
    merge = reverse("merge_authors", args=[person(KAREN_L).pk, person(KAREN).pk])
    assert link.startswith(merge)
    assert f'name="next" value="{address}"' in page
    assert client.post(merge, {"next": address})["Location"] == address
    assert listed() == scanned() == []
    authors.undo(moderator, person(KAREN))
    assert listed() == [(KAREN, KAREN_L)]


def test_people_who_were_split_are_not_offered_under_any_name(moderator):
    _stays, leaves, _other = works(KAREN, KAREN, KAREN_L)
    namesake = authors.split(moderator, person(KAREN), [leaves.pk])
    assert scanned() == [(KAREN, KAREN_L)] * 2
    authors.merge(moderator, kept=person(KAREN_L), duplicate=namesake)
    assert listed() == scanned() == []


def test_the_merge_page_goes_on_only_to_this_site(client_for, moderator):
    works(KAREN, KAREN_L)
    client, elsewhere = client_for(moderator), {"next": "https://example.org/elsewhere"}
    merge = reverse("merge_authors", args=[person(KAREN).pk, person(KAREN_L).pk])
    assert client.get(merge, elsewhere).context["next"] == ""
    assert client.post(merge, elsewhere)["Location"] == person(KAREN).get_absolute_url()


def test_different_orcids_take_a_pair_off_the_list():
    works(KAREN, KAREN_L)
    Person.objects.filter(sort_name=KAREN).update(orcid="0000-0002-1825-0097")
    assert scanned() == [(KAREN, KAREN_L)]
    Person.objects.filter(sort_name=KAREN_L).update(orcid="0000-0001-5109-3700")
    assert listed() == []


def test_a_pair_leaves_with_the_works_that_a_ban_hides(moderator, user):
    works(KAREN)
    ledger.vote(moderator, factories.citation(user, by=KAREN_L).contribution, approves=True)
    assert scanned() == [(KAREN, KAREN_L)]
    bans.ban(moderator, user, reason="Spam")
    assert listed() == []


def test_an_import_is_followed_by_a_scan():
    text = (
        f"@book{{a, title={{A}}, author={{{KAREN}}}}} @book{{b, title={{B}}, author={{{KAREN_L}}}}}"
    )
    Importer(None).run(formats.read([formats.Source("a.bib", text.encode())]), label="a.bib")
    Job.objects.filter(task__endswith="scan_for_likely_people").update(due_at=timezone.now())
    run_due()
    assert listed() == [(KAREN, KAREN_L)]


def test_the_list_makes_a_fixed_number_of_queries(client_for, moderator):
    client, counts = client_for(moderator), []
    for family in ("Adams", "Prueba", "Tercero"):
        works(f"{family}, Ana and Otra, Eva", f"{family}, Ana M. and Otra, Eva")
        scanning.scan()
        counts.append(queries_for(client, reverse("likely_people")))
    assert len(listed()) == 3
    assert counts[1] == counts[2]
