"""What each feed lists, newest first."""

from dataclasses import replace
from datetime import datetime

from django.contrib.auth.models import AnonymousUser
from django.db.models import prefetch_related_objects
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _

from bibliography import display, people
from bibliography.feeds.atom import FeedEntry
from bibliography.formats import names
from bibliography.groups import lists
from bibliography.models import Citation
from bibliography.models.groups import Group
from bibliography.models.reviews import Review
from bibliography.search.criteria import Criteria, Sort
from bibliography.search.service import search
from escrutinio.switches import REVIEWS
from moderation import ledger
from moderation.log import services as log
from moderation.log.lines import LogLine
from moderation.models import Contribution, Member

LENGTH = 50
LATEST_FIRST = ("-contribution__decided_at", "-pk")


def of_search(criteria: Criteria) -> list[FeedEntry]:
    works = search(replace(criteria, sort=Sort.ADDED))[:LENGTH]
    prefetch_related_objects(works, "contribution")
    return [_work(work, _approved(work.contribution)) for work in works]


def of_group(group: Group) -> list[FeedEntry]:
    return [_work(entry.citation, entry.added_at) for entry in lists.entries(group)[:LENGTH]]


def of_member(member: Member) -> list[FeedEntry]:
    """List a member's feed: the works they added and the reviews they wrote."""
    merged_into = ledger.standing_duplicates().filter(author=member).values("kept")
    theirs = Contribution.objects.filter(author=member).values("pk").union(merged_into)
    added = Citation.objects.public().filter(contribution__in=theirs)
    written = Review.objects.public().filter(contribution__author=member, parent=None)
    works = added.select_related("contribution").order_by(*LATEST_FIRST)
    reviews = written.select_related("contribution", "citation").order_by(*LATEST_FIRST)
    entries = [_work(work, _approved(work.contribution)) for work in works[:LENGTH]]
    if REVIEWS.is_on:
        entries += [_review(review, member) for review in reviews[:LENGTH]]
    return sorted(entries, key=lambda entry: entry.published, reverse=True)[:LENGTH]


def of_log(action: str) -> list[FeedEntry]:
    return [_line(line) for line in log.read(AnonymousUser(), action=action).lines]


def _work(citation: Citation, added: datetime) -> FeedEntry:
    creators = people.creators(citation.record)[1][: display.NAMES_IN_A_LIST]
    return FeedEntry(
        id=citation.get_absolute_url(),
        link=citation.get_absolute_url(),
        title=str(citation),
        published=added,
        updated=max(added, citation.updated_at),
        author=_(", ").join(map(names.natural, creators)),
        summary=render_to_string("bibliography/feeds/_work.html", {"record": citation.record}),
    )


def _review(review: Review, author: Member) -> FeedEntry:
    approved = _approved(review.contribution)
    return FeedEntry(
        id=review.contribution.get_absolute_url(),
        link=review.get_absolute_url(),
        title=_("Review of %(title)s") % {"title": review.citation},
        published=approved,
        updated=approved,
        author=str(author),
    )


def _line(line: LogLine) -> FeedEntry:
    subject = line.subjects[0].text if line.subjects else line.note
    links = (mention.url for mention in line.subjects if mention.url)
    return FeedEntry(
        id=f"{reverse('log')}#{line.id}",
        link=next(links, reverse("log")),
        title=" · ".join(filter(None, (str(line.action.label), subject))),
        published=line.when,
        updated=line.when,
        author=line.actor.text if line.actor else "",
        summary=render_to_string("bibliography/feeds/_line.html", {"line": line}),
    )


def _approved(contribution: Contribution) -> datetime:
    return contribution.decided_at or contribution.submitted_at
