import pytest
from django.db import NotSupportedError, connection

from bibliography.models import Citation
from moderation import ledger, roles, voting
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.models import Action, Contribution, LogEntry, Role, State
from tests import factories


def is_public(contribution):
    return Citation.objects.public().filter(contribution=contribution).exists()


def history(contribution):
    return list(contribution.log.values_list("action", "actor__username", "reason"))


@pytest.mark.parametrize(
    ("role", "public"), [("user", False), ("collaborator", False), ("moderator", True)]
)
def test_only_a_moderators_own_work_is_published_at_once(db, role, public):
    assert is_public(factories.citation(factories.member(role=role)).contribution) is public


def test_the_operators_work_is_published_and_logged(db):
    contribution = factories.citation().contribution
    assert is_public(contribution)
    assert history(contribution) == [(Action.PUBLISHED, None, "")]


def test_one_moderator_approves(pending, moderator, quorum_of_two):
    assert ledger.vote(moderator, pending, approves=True).state == State.APPROVED
    assert is_public(pending)
    assert history(pending) == [(Action.APPROVED, "cura", "")]


def test_a_rejection_keeps_its_reason(pending, moderator):
    rejected = ledger.vote(moderator, pending, approves=False, reason=" Off topic. ")
    assert (rejected.state, rejected.reason) == (State.REJECTED, "Off topic.")
    assert not is_public(pending)
    assert history(pending) == [(Action.REJECTED, "cura", "Off topic.")]


@pytest.mark.parametrize("reason", ["", "  ", "x" * 1001])
def test_a_rejection_needs_a_reason_of_a_sensible_length(pending, moderator, reason):
    with pytest.raises(Refusal, match="reason"):
        ledger.vote(moderator, pending, approves=False, reason=reason)
    assert not pending.votes.exists()


@pytest.mark.parametrize(("approves", "state"), [(True, State.APPROVED), (False, State.REJECTED)])
def test_n_collaborators_decide(pending, collaborator, quorum_of_two, approves, state):
    assert ledger.vote(collaborator, pending, approves=approves, reason="One.").is_pending
    second = factories.member(role="collaborator")
    assert ledger.vote(second, pending, approves=approves, reason="Two.").state == state
    assert pending.log.count() == 2


def test_a_collaborator_votes_once(pending, collaborator, quorum_of_two):
    ledger.vote(collaborator, pending, approves=True)
    with pytest.raises(Conflict, match="already voted"):
        ledger.vote(collaborator, pending, approves=True)
    assert voting.waiting_for(voting.tally(pending)) == (
        "Waiting for one moderator or 1 more collaborator."
    )


def test_a_demoted_collaborators_vote_stops_counting(pending, collaborator, quorum_of_two):
    ledger.vote(collaborator, pending, approves=True)
    roles.appoint(collaborator, Role.USER)
    assert ledger.vote(factories.member(role="collaborator"), pending, approves=True).is_pending


def test_a_collaborator_promoted_after_voting_can_settle_it(pending, collaborator, quorum_of_two):
    ledger.vote(collaborator, pending, approves=True)
    roles.appoint(collaborator, Role.MODERATOR)
    assert ledger.vote(collaborator, pending, approves=True).state == State.APPROVED


def test_users_do_not_decide(pending):
    with pytest.raises(NotAllowed):
        ledger.vote(factories.member(), pending, approves=True)


def test_the_stored_role_counts_not_the_one_loaded_earlier(pending, collaborator):
    roles.appoint(type(collaborator).objects.get(pk=collaborator.pk), Role.USER)
    with pytest.raises(NotAllowed):
        ledger.vote(collaborator, pending, approves=True)


@pytest.mark.parametrize("role", [Role.COLLABORATOR, Role.MODERATOR])
def test_nobody_decides_their_own(pending, user, role):
    roles.appoint(user, role)
    with pytest.raises(NotAllowed, match="their own"):
        ledger.vote(user, pending, approves=True)
    assert pending not in voting.awaiting(user)


def test_a_decision_is_made_once(pending, moderator, collaborator):
    ledger.vote(moderator, pending, approves=True)
    with pytest.raises(Conflict):
        ledger.vote(collaborator, pending, approves=False, reason="Too late.")
    assert is_public(pending)


def test_only_the_author_withdraws(pending, user, moderator):
    with pytest.raises(NotAllowed):
        ledger.withdraw(moderator, pending)
    assert ledger.withdraw(user, pending).state == State.WITHDRAWN
    assert not voting.awaiting(moderator).exists()


def test_a_deactivated_account_cannot_contribute(db):
    with pytest.raises(NotAllowed):
        factories.citation(factories.member(is_active=False))


@pytest.mark.parametrize(
    "tamper",
    [
        lambda entry: entry.save(),
        lambda entry: entry.delete(),
        lambda entry: LogEntry.objects.update(reason="Rewritten."),
        lambda entry: LogEntry.objects.all().delete(),
    ],
)
def test_the_log_is_append_only(db, tamper):
    entry = factories.citation().contribution.log.get()
    with pytest.raises(NotSupportedError):
        tamper(entry)


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL keeps statistics")
def test_public_rows_asked_for_by_id_are_not_sought_among_all_the_approved(db):
    plan = Contribution.objects.public().filter(pk__in=range(1, 51)).explain()
    assert "SEARCH moderation_contribution USING INTEGER PRIMARY KEY" in plan
