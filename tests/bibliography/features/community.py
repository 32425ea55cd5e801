"""A small site on which every feature that can be turned off has been used."""

from io import StringIO

from django.core.management import call_command

from bibliography.discovery import claims, follows
from bibliography.groups import membership, takedowns
from bibliography.groups import services as groups
from bibliography.groups import works as group_works
from bibliography.ratings.services import rate
from bibliography.reviews import services as reviews
from moderation import ledger
from moderation.appeals import services as appeals
from moderation.evaluations.services import evaluate
from moderation.reports.services import report
from moderation.site import settings
from tests import factories

REVIEW_WORD = "Clavileño"
GROUP_WORD = "Barataria"


def turn(**switches):
    settings.change(None, switches)


def recompute():
    call_command("recompute_reputation", stdout=StringIO())


def populate(world):
    """Rate, review and list the world's work, leaving something in every state and inbox."""
    work, editor, stranger, me = world.work, world.editor, world.stranger, world.me
    follows.follow(me, editor)
    judges = [factories.member(role="moderator") for _ in range(3)]
    for member in (me, editor, *judges):
        rating = rate(member, work, 5)
    rate(stranger, work, 1)
    report(stranger, rating.contribution, "spam")
    claims.claim(factories.member(role="moderator"), work, world.person)

    review = reviews.write(editor, work, f"{REVIEW_WORD} flies.")
    reviews.write(me, work, f"{REVIEW_WORD} is wooden.")
    reviews.revise(editor, review, f"{REVIEW_WORD} flies high.")
    evaluate(judges[0], review.contribution, 1)
    reviews.write(stranger, work, f"{REVIEW_WORD} waits.", parent=review)
    report(stranger, review.contribution, "wrong")
    refused = reviews.write(stranger, work, f"{REVIEW_WORD} is refused.").contribution
    ledger.vote(editor, refused, approves=False, reason="No.")
    appeals.file(stranger, refused, f"Please read {REVIEW_WORD} again.")
    hidden = reviews.write(judges[1], work, f"{REVIEW_WORD} is hidden.").contribution
    report(editor, hidden, "spam")

    group = groups.create(editor, name=f"{GROUP_WORD} readers", access="closed")
    group_works.add(editor, group, work)
    membership.invite(editor, group, me.username)
    rude = groups.create(stranger, name=f"{GROUP_WORD} rowdies", access="open")
    takedowns.take_down(editor, rude, reason="Rude.")
    # Its notification stays, and the routes make follows of their own.
    follows.unfollow(me, editor)
    recompute()
