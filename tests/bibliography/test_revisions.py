import re

import pytest
from django.urls import reverse

from bibliography import citations
from bibliography.duplicates import likely
from bibliography.models import Citation
from bibliography.models.revisions import Revision, Suggestion
from bibliography.revisions.suggestions import suggest
from moderation import kinds, ledger
from moderation.errors import Conflict, NotAllowed
from tests import factories
from tests.bibliography.test_citation_forms import as_shown
from tests.queries import queries_for


@pytest.fixture
def work(db):
    return factories.citation(title="Old Windmils", publisher="Cuesta", by="Ejemplo, Ana")


def now(work):
    return Citation.objects.get(pk=work.pk)


def propose(member, work, **fields):
    made = suggest(member, work, work.record | fields, version=work.version, note="See the cover.")
    return made.contribution


def edit(moderator, work, reason="", **fields):
    work = now(work)
    citations.edit(moderator, work, work.record | fields, version=work.version, reason=reason)


def history(client, work):
    return client.get(reverse("citation_history", args=[work.pk])).text


def test_a_suggestion_shows_only_once_a_moderator_accepts(
    client, client_for, user, collaborator, moderator, work
):
    data = as_shown(work, title="Old Windmills", reason="See the cover.")
    client_for(user).post(reverse("suggest_edit", args=[work.pk]), data)
    suggestion = Suggestion.objects.get()
    assert suggestion.after == {"title": "Old Windmills"}
    assert "Windmills" not in history(client, work)
    queue = client_for(moderator).get(reverse("queue")).text
    assert "Old <del>Windmils </del><ins>Windmills </ins>" in queue
    with pytest.raises(NotAllowed):
        ledger.vote(collaborator, suggestion.contribution, approves=True)
    ledger.vote(moderator, suggestion.contribution, approves=True)
    assert now(work).contribution.summary == "Old Windmills"
    assert "See the cover." in history(client, work)


def test_an_empty_or_repeated_suggestion_is_refused(client_for, user, work):
    client, url = client_for(user), reverse("suggest_edit", args=[work.pk])
    assert "changes nothing" in client.post(url, as_shown(work, reason="Hm.")).text
    data = as_shown(work, title="New", reason="Hm.")
    client.post(url, data)
    assert "already suggested" in client.post(url, data).text


def test_accepting_and_undoing_leave_other_edits_alone(client, user, moderator, work):
    made = propose(user, work, title="Giants")
    edit(moderator, work, publisher="Robles")
    ledger.vote(moderator, made, approves=True)
    assert now(work).record == work.record | {"title": "Giants", "publisher": "Robles"}
    ledger.undo(moderator, made)
    assert now(work).record == work.record | {"publisher": "Robles"}
    page = history(client, work)
    assert "Giants" not in page
    assert "See the cover." not in page


def test_a_conflict_is_shown_and_refused(client_for, user, moderator, work):
    made = propose(user, work, title="Mine")
    edit(moderator, work, title="Theirs")
    assert "cannot be accepted" in client_for(moderator).get(reverse("queue")).text
    with pytest.raises(Conflict, match="Title"):
        ledger.vote(moderator, made, approves=True)
    assert ledger.vote(moderator, made, approves=False, reason="Mended.").state == "rejected"


def test_a_moderator_settles_a_conflict_by_amending(client_for, user, moderator, work):
    made = propose(user, work, title="Mine", volume="2")
    edit(moderator, work, title="Theirs")
    client, url = client_for(moderator), reverse("amend_suggestion", args=[made.suggestion.pk])
    shown = {field.name: field.value() or "" for field in client.get(url).context["form"]}
    client.post(url, shown | {"title": "Ours"})
    assert now(work).record == work.record | {"title": "Ours", "volume": "2"}
    assert "Amended by a moderator" in history(client, work)
    assert "no longer waiting" in client.post(url, shown | {"version": 3}).text
    ledger.undo(moderator, made)
    assert now(work).record == work.record | {"title": "Theirs"}


def test_amending_returns_to_the_queue_as_it_was_filtered(client_for, user, moderator, work):
    propose(user, work, title="Mine")
    client, queue = client_for(moderator), f"{reverse('queue')}?kind=edit"
    [url] = re.findall(r'href="([^"]+/amend/[^"]*)"', client.get(queue).text)
    shown = {field.name: field.value() or "" for field in client.get(url).context["form"]}
    assert client.post(url, shown | {"title": "Ours"}).url == queue


def test_a_bulk_decision_accepts_the_first_of_two_that_conflict(user, moderator, work):
    made = [propose(user, work, **f) for f in ({"title": "A"}, {"title": "B"}, {"volume": "2"})]
    outcome = ledger.vote_on_many(moderator, made, approves=True)
    assert [each for each, _ in outcome.refused] == [made[1]]
    assert now(work).record == work.record | {"title": "A", "volume": "2"}


def test_an_undo_does_not_overwrite_a_later_edit(user, moderator, work):
    made = ledger.vote(moderator, propose(user, work, title="Mine"), approves=True)
    edit(moderator, work, title="Later")
    with pytest.raises(Conflict, match="later edit"):
        ledger.undo(moderator, made)
    made.refresh_from_db()
    assert (made.state, now(work).title) == ("approved", "Later")


def test_a_revert_is_a_new_version_unless_it_is_stale(client_for, moderator, work):
    assert not Revision.objects.exists()
    edit(moderator, work, title="Second")
    client, url = client_for(moderator), reverse("revert_citation", args=[work.pk, 1])
    assert "Someone else edited" in client.post(url, {"version": 1}, follow=True).text
    assert now(work).title == "Second"
    client.post(url, {"version": 2})
    assert (now(work).version, now(work).record) == (3, work.record)


def test_versions_from_before_approval_are_not_public(client, client_for, user, moderator):
    work = factories.citation(user, note="Rude words")
    edit(moderator, work, reason="Insulting.", note="Kind words")
    ledger.vote(moderator, work.contribution, approves=True)
    edit(moderator, work, volume="2")
    assert "Rude" in history(client_for(moderator), work)
    redraw = {"version": 1, "redraw": "1"}
    form = client_for(factories.member()).post(reverse("suggest_edit", args=[work.pk]), redraw)
    pages = history(client, work) + form.text
    assert "Kind words" in pages
    assert "Rude" not in pages
    assert "Insulting" not in pages


def test_a_stale_form_goes_on_with_both_editors_work(client_for, moderator, work):
    client, url = client_for(moderator), reverse("edit_citation", args=[work.pk])
    edit(moderator, work, publisher="Robles", volume="2")
    page = client.post(url, as_shown(work, title="Mine", reason="Typo."))
    assert "<ins>Robles </ins>" in page.text
    assert now(work).title == work.title
    client.post(url, {field.name: field.value() or "" for field in page.context["form"]})
    assert now(work).record == work.record | {"title": "Mine", "publisher": "Robles", "volume": "2"}


@pytest.mark.parametrize(("next", "followed"), [("/?a=1", True), ("//other.example/", False)])
def test_save_and_approve(client_for, user, moderator, next, followed):
    work = factories.citation(user)
    url = reverse("edit_citation", args=[work.pk], query={"approve": 1, "next": next})
    assert "Save and approve" in client_for(moderator).get(url).text
    response = client_for(moderator).post(url, as_shown(work, title="Mended", approve=""))
    assert response.url == (next if followed else work.get_absolute_url())
    assert Citation.objects.public().get().title == "Mended"


def test_approving_ones_own_saves_nothing(client_for, user):
    work = factories.citation(user)
    user.role = "moderator"
    user.save()
    url = reverse("edit_citation", args=[work.pk])
    assert "their own" in client_for(user).post(url, as_shown(work, title="New", approve="")).text
    assert now(work).record == work.record


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"DOI": "10.1/ABC"}, [("DOI", [])]),
        ({"ISBN": "978-0-306-40615-7"}, [("ISBN", [])]),
        ({"ISBN": "0306406152", "container_title": "Mills"}, []),
        ({"title": "MÍLLS!", "by": "Ejemplo, A.", "issued": "1999"}, [("title", ["Date"])]),
        ({"title": "Mills", "by": "Ejemplo, Luis"}, []),
        ({"title": "Mills", "by": "Prueba, Ana"}, []),
    ],
)
def test_likely_duplicates(user, fields, expected):
    factories.citation(title="Mills", by="Ejemplo Real, Ana", DOI="10.1/abc", ISBN="0-306-40615-2")
    pending, _twin = (factories.citation(user, **fields) for _ in range(2))
    found = likely.for_citations([pending])[pending.pk]
    assert [(match.ground, match.doubts) for match in found] == expected


def test_the_queue_and_the_history_make_a_fixed_number_of_queries(client_for, moderator):
    client, first, counts = client_for(moderator), factories.citation(), []
    for number in range(3):
        work = factories.citation()
        factories.citation(factories.member(), title=work.title)
        propose(factories.member(), work, volume="2")
        edit(moderator, first, volume=str(number))
        pages = reverse("queue"), reverse("citation_history", args=[first.pk])
        counts.append([queries_for(client, page) for page in pages])
    assert counts[0] == counts[2]
    assert client.get(reverse("queue")).text.count("Likely duplicate") == 3


def test_the_spam_filter_reads_a_citations_links_and_names(db):
    work = factories.citation(URL="https://pills.example/", by="Pills, Cheap", abstract="Buy now")
    text = kinds.of(work).text(work)
    assert all(words in text for words in ("https://pills.example/", "Cheap", "Buy now"))
