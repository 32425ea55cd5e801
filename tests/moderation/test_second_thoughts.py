"""Withdrawing and resending, where they meet rejections, appeals, bans and a closing account."""

import pytest

from bibliography.discovery import claims
from bibliography.merging import works
from bibliography.models import Citation, Dimension
from bibliography.ratings.services import rate
from bibliography.reviews import services as reviews
from bibliography.revisions.suggestions import suggest
from bibliography.tags import services as tags
from bibliography.translations.services import translate
from moderation import ledger
from moderation.accounts.deletion import delete_account
from moderation.appeals import services as appeals
from moderation.bans.services import ban, lift
from moderation.errors import Conflict
from moderation.models import State
from tests import factories


@pytest.fixture
def review(user, moderator):
    written = reviews.write(user, factories.citation(), "Buy windmills.")
    ledger.vote(moderator, written.contribution, approves=False, reason="Spam.")
    return written


def test_amending_and_withdrawing_does_not_clear_a_rejection(user, moderator, review):
    ledger.withdraw(user, reviews.revise(user, review, "Buy giants."))
    stored = user.contributions.get()
    assert (stored.state, stored.decided_by, stored.reason) == (State.REJECTED, moderator, "Spam.")


def test_amending_and_withdrawing_earns_no_second_appeal(user, moderator, review):
    appeal = appeals.file(user, review.contribution, "It is a review.")
    appeals.decide(moderator, appeal, grants=False, reason="It is not.")
    ledger.withdraw(user, reviews.revise(user, review, "Buy giants."))
    with pytest.raises(Conflict, match="already appealed"):
        appeals.file(user, review.contribution, "It really is.")


def test_a_rejection_that_was_undone_does_not_return(user, moderator, review):
    reopened = ledger.undo(moderator, review.contribution)
    assert ledger.withdraw(user, reopened).state == State.WITHDRAWN


def test_what_was_approved_on_amendment_can_be_withdrawn(user, moderator, review):
    approved = ledger.vote(moderator, reviews.revise(user, review, "A sound book."), approves=True)
    assert ledger.withdraw(user, approved).state == State.WITHDRAWN


def test_lifting_a_ban_does_not_queue_a_deleted_accounts_work(user, moderator, pending):
    imposed = ban(moderator, user, reason="Spam.")
    delete_account(user)
    lift(moderator, imposed)
    pending.refresh_from_db()
    assert pending.state == State.WITHDRAWN


def tagged(member, work, changed):
    return tags.add(member, work, ["Molinos" if changed else "molinos"])[0]


def rated(member, work, changed):
    wit, _new = Dimension.objects.get_or_create(name="Wit")
    return rate(member, work, 1, {wit: 2 if changed else 1})


def reviewed(member, work, changed):
    return reviews.write(member, work, "Sound." if changed else "Buy windmills.")


def translated(member, work, changed):
    return translate(member, work, "es", "Molinos", "De viento." if changed else "")


def corrected(member, work, changed):
    note = "See the spine." if changed else "Trust me."
    return suggest(member, work, work.record | {"volume": "2"}, version=1, note=note)


def claimed(member, work, changed):
    return claims.claim(member, work, work.credits.get(position=int(changed)).person)


def merged(member, work, changed):
    other = Citation.objects.exclude(pk=work.pk).first() or factories.citation()
    return works.propose(member, kept=work, duplicate=other, fills_gaps=changed)


@pytest.mark.parametrize("send", [tagged, rated, reviewed, translated, corrected, claimed, merged])
def test_what_was_rejected_is_sent_again_only_if_changed(user, collaborator, moderator, send):
    work = factories.citation(by=["Ejemplo, Ana", "Muestra, Eva"])
    ledger.vote(moderator, send(user, work, False).contribution, approves=False, reason="No.")
    with pytest.raises(Conflict, match="rejected as it stands"):
        send(user, work, False)
    assert send(collaborator, work, False).contribution.is_pending
    send(user, work, True)
    assert user.contributions.filter(state=State.PENDING).count() == 1


def test_a_rejected_edit_to_a_review_is_not_sent_again(user, moderator, review):
    ledger.vote(moderator, reviews.revise(user, review, "A sound book."), approves=True)
    ledger.vote(moderator, reviews.revise(user, review, "Buy."), approves=False, reason="Spam.")
    with pytest.raises(Conflict, match="rejected as it stands"):
        reviews.revise(user, review, "Buy.")
