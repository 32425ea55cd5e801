"""What the members of a community may do, each move chosen by a seeded generator."""

from collections import Counter
from contextlib import contextmanager
from itertools import count

import pytest
from django.utils import timezone

from bibliography import citations, people
from bibliography.bulk_edits import operations
from bibliography.bulk_edits import services as bulk_edits
from bibliography.discovery import claims
from bibliography.formats import ParsedEntry
from bibliography.imports import withdrawal
from bibliography.imports.importer import Importer
from bibliography.imports.options import ImportOptions
from bibliography.merging import authors, works
from bibliography.models import BulkEdit, Citation, Classification, Review, Tag
from bibliography.models.merges import Merge
from bibliography.models.revisions import Suggestion
from bibliography.person_profiles import services as person_profiles
from bibliography.ratings import services as ratings
from bibliography.relations import importing, offers
from bibliography.relations import services as relations
from bibliography.reviews import services as reviews
from bibliography.revisions import suggestions
from bibliography.search.criteria import Criteria
from bibliography.search.service import search
from bibliography.site_fields import mapping
from bibliography.subjects import classifying, proposals
from bibliography.tags import services as tags
from escrutinio.jobs import run_due
from escrutinio.models import Job, JobState
from moderation import ledger, permissions, voting
from moderation.accounts.deletion import delete_account
from moderation.appeals import services as appeals
from moderation.bans import services as bans
from moderation.errors import Refusal
from moderation.models import Appeal, Ban, Batch, Contribution, Member, Role, State
from moderation.queue import deciding, rounds
from moderation.reports import services as reports
from moderation.site import settings as site_settings
from tests import factories

OPERATIONS = {
    *("cite", "tag", "rate", "review", "report item", "report member", "withdraw", "undo"),
    *("vote", "verdict without a moderator", "vote and undo", "ban", "lift", "ban and lift"),
    *("appeal", "grant appeal", "deny appeal", "bulk vote", "bulk vote and undo", "correct"),
    *("propose merge", "merge", "undo merge", "ban a merged record's contributor", "claim"),
    *("withdraw claim", "import", "withdraw import", "delete account"),
    "map a field",
    "update by import",
    *("relate", "remove relation", "import links", "accept offer"),
    *("edit what waits", "resend", "resend correction", "resend review", "cancel review edit"),
    *("propose subject", "remove subject"),
    *("split author", "respell author", "merge authors and undo"),
    *("bulk edit", "undo bulk edit", "bulk edit and undo"),
}


def pick(rng, rows):
    listed = list(rows.order_by("pk") if hasattr(rows, "order_by") else rows)
    if not listed:
        raise Refusal("There is nothing to choose from.")
    return listed[rng.integers(len(listed))]


def in_state(*states):
    return Contribution.objects.filter(state__in=states)


def members():
    return Member.objects.filter(is_active=True)


def stored_points():
    due = Job.objects.filter(state=JobState.WAITING, task__endswith="recompute")
    due.update(due_at=timezone.now())
    run_due()
    assert not Job.objects.exclude(error="").exists()
    return dict(Member.objects.values_list("pk", "standing"))


def found(query):
    return {citation.contribution_id for citation in search(Criteria(q=query))}


def public_state():
    """Roles are left out: they lag behind points on purpose, so that they do not flap."""
    # A job may have the rest of a lifted ban to restore.
    run_due()
    return {
        "contributions": set(Contribution.objects.public().values_list("pk", "target")),
        "citations": list(Citation.objects.order_by("pk").values_list("is_public", "record")),
        "tags": search(Criteria()).counts("tag"),
        "subjects": search(Criteria()).counts("subject"),
        "classified": set(Classification.objects.values_list("citation", "subject", "is_proposed")),
        "search": [found(word) for word in ("folio", "motif", "remark")],
        "members": set(Member.objects.values_list("pk", "display_name", "banned_at")),
        "points": {pk: round(points, 3) for pk, points in stored_points().items()},
        "waiting": set(in_state(State.PENDING).values_list("pk", flat=True)),
    }


class Moves:
    def __init__(self, reached):
        self.reached, self.serial = reached, count(100)
        # What the ledger's states alone do not tell afterwards.
        self.recalled, self.confirmed = set(), set()

    def deck(self):
        return [
            *(self.contribute, self.vote, self.merge, self.appeal) * 2,
            *(self.vote_without_moderators,) * 2,
            *(self.report_item, self.report_member, self.undo, self.withdraw, self.correct),
            *(self.ban, self.lift, self.lift, self.ban_and_lift, self.ban_across_a_merge),
            *(self.vote_and_undo, self.bulk_vote, self.bulk_vote_and_undo, self.undo_merge),
            *(self.claim, self.bring_in, self.withdraw_import, self.delete_account),
            *(self.relate, self.bring_in_links),
            *(self.resend, self.resend_follow_ups),
            self.map_field,
            self.update_by_import,
            self.propose_subjects,
            self.curate_people,
            self.edit_in_bulk,
            self.change_policy_and_revert,
        ]

    @contextmanager
    def attempt(self, operation):
        try:
            yield
        except Refusal:
            return
        finally:
            self.note_claims()
        self.reached[operation] += 1

    def note_claims(self):
        for each in Contribution.objects.filter(kind="authorship"):
            if State.APPROVED in (each.state, each.state_when_shown):
                self.confirmed.add(each.pk)
            elif each.state in (State.PENDING, State.REJECTED):
                self.confirmed.discard(each.pk)

    def record(self):
        number = next(self.serial)
        # Some have a field that a merge can fill from them.
        gap = {"publisher": f"Press {number}"} if number % 2 else {}
        year = str(timezone.now().year)
        return factories.record(title=f"Folio {number}x", issued=year, author="Autor, Ana", **gap)

    def new_work(self, member):
        [work] = citations.add(member, [self.record()])
        classifying.classify({work.pk: [("Shelf", f"Row {work.pk % 3}")]})
        return work

    def moderator(self, rng):
        return pick(rng, members().filter(role=Role.MODERATOR, banned_at=None))

    def some_work(self, rng):
        return pick(rng, Citation.objects.public() if rng.random() < 0.85 else Citation.objects)

    def contribute(self, rng):
        for operation in rng.choice(["cite", "tag", "rate", "review"], 3, replace=False):
            with self.attempt(operation):
                member, work = pick(rng, members()), self.some_work(rng)
                match operation:
                    case "cite":
                        self.new_work(member)
                    case "tag":
                        tags.add(member, work, [f"motif {next(self.serial)}x"])
                    case "rate":
                        ratings.rate(member, work, int(rng.integers(1, 6)))
                    case "review":
                        reviews.write(member, work, f"Remark {next(self.serial)}x")

    def propose_subjects(self, rng):
        """Few works and subjects, so that editors and members often give the same."""
        with self.attempt("remove subject"):
            row = pick(rng, Classification.objects)
            proposals.remove(self.moderator(rng), row.citation, row.subject)
        for _ in range(3):
            with self.attempt("propose subject"):
                first = list(Citation.objects.public().order_by("pk")[:4])
                classifying.classify({pick(rng, first).pk: [(f"Heading {rng.integers(3)}",)]})
                subject = pick(rng, Classification.objects).subject
                proposals.propose(pick(rng, members()), pick(rng, first), subject)

    def edit_in_bulk(self, rng):
        """One edit is undone at once, one stays, and one from any time before is undone."""
        before = public_state()
        with self.attempt("bulk edit and undo"):
            edit = self.some_bulk_edit(rng)
            bulk_edits.undo(self.moderator(rng), edit)
        assert public_state() == before
        with self.attempt("undo bulk edit"):
            bulk_edits.undo(
                self.moderator(rng), pick(rng, BulkEdit.objects.exclude(stage="undone"))
            )
        with self.attempt("bulk edit"):
            self.some_bulk_edit(rng)

    def some_bulk_edit(self, rng):
        subject = pick(rng, Classification.objects).subject_id
        names = tuple(Tag.objects.order_by("pk").values_list("name", flat=True)[:9]) or ("motif",)
        operation = pick(
            rng,
            [
                operations.SetField("volume", str(rng.integers(1, 3))),
                operations.ClearField("publisher"),
                operations.AddSubjects((subject,)),
                operations.RemoveSubjects((subject,)),
                operations.AddTags(("motif of the site",)),
                operations.RemoveTags(names),
            ],
        )
        editor = pick(rng, [None, self.moderator(rng)])
        ids = [work.pk for work in Citation.objects.order_by("pk") if rng.random() < 0.7]
        return bulk_edits.start(editor, bulk_edits.prepare(editor, operation, ids))

    def correct(self, rng):
        """Two members, who may agree or clash."""
        for _ in range(2):
            with self.attempt("correct"):
                work = pick(rng, list(Citation.objects.public().order_by("pk")[:3]))
                record = work.record | {"volume": str(rng.integers(1, 3))}
                member = pick(rng, members())
                suggestions.suggest(member, work, record, version=work.version, note="See spine.")

    def resend(self, rng):
        """A citation that waits, one just rejected, and any, which may never be sent again."""
        cited = Contribution.objects.filter(kind="citation").exclude(author=None)
        with self.attempt("edit what waits"):
            self.send_again(pick(rng, cited.filter(state=State.PENDING)))
        with self.attempt("resend"):
            own = pick(rng, cited.filter(state=State.PENDING))
            self.send_again(ledger.vote(self.moderator(rng), own, approves=False, reason="Mend."))
        with self.attempt("resend"):
            self.send_again(pick(rng, cited.exclude(state__in=(State.PENDING, State.APPROVED))))

    def send_again(self, own):
        work = own.citation
        citations.resend(own.author, work, self.record(), version=work.version)
        self.recalled.discard(own.pk)
        assert not own.votes.current()

    def resend_follow_ups(self, rng):
        with self.attempt("resend correction"):
            earlier = pick(rng, Suggestion.objects.filter(citation__is_public=True))
            work, author = earlier.citation, earlier.contribution.author
            record = work.record | {"volume": str(next(self.serial))}
            suggestions.suggest(
                author, work, record, version=work.version, note="See cover.", replaces=earlier
            )
        with self.attempt("resend review"):
            review = pick(rng, Review.objects.filter(citation__is_public=True))
            if rng.random() < 0.5:
                ledger.withdraw(review.contribution.author, review.contribution)
                review.contribution.refresh_from_db()
            reviews.resend(review.contribution.author, review, f"Remark {next(self.serial)}x")
        with self.attempt("cancel review edit"):
            author = pick(rng, members().filter(role=Role.USER, banned_at=None))
            review = reviews.write(author, self.some_work(rng), f"Remark {next(self.serial)}x")
            ledger.settle(None, [review.contribution], approves=True)
            for text in (f"Remark {next(self.serial)}x", review.text):
                edit = reviews.revise(author, review, text)
            assert edit.state == State.WITHDRAWN

    def claim(self, rng):
        with self.attempt("claim"):
            member, work = pick(rng, members()), pick(rng, Citation.objects.public())
            rating = ratings.rate(member, work, 5)
            made = claims.claim(member, work, work.credits.get().person)
            ledger.settle(None, [rating.contribution, made.contribution], approves=True)
        with self.attempt("withdraw claim"):
            if rng.random() < 0.6:
                own = pick(rng, in_state(State.APPROVED).filter(kind="authorship"))
                ledger.withdraw(own.author, own)

    def curate_people(self, rng):
        """One work goes to a namesake, who gets a profile and a spelling, and is merged back."""
        moderator, number = self.moderator(rng), next(self.serial)
        with self.attempt("split author"):
            person = pick(rng, people.with_works().filter(work_count__gt=1))
            work = pick(rng, authors.works_of(person))
            namesake = authors.split(moderator, person, [work.pk])
            profile = {"preferred_name": f"Autora, Ana {number}x", "variants": f"Автор{number}х"}
            person_profiles.edit(moderator, namesake, profile)
            assert found(profile["variants"]) == {work.contribution_id}
            with self.attempt("respell author"):
                edit = bulk_edits.start(moderator, person_profiles.respell(moderator, namesake))
                assert edit.changed == 1
            with self.attempt("merge authors and undo"):
                authors.merge(moderator, kept=person, duplicate=namesake)
                undoings = [
                    lambda: authors.undo(moderator, namesake),
                    lambda: bulk_edits.undo(moderator, edit),
                ]
                for place in rng.permutation(2):
                    undoings[place]()
                assert list(authors.works_of(namesake)) == [work]
                assert Citation.objects.get(pk=work.pk).record == work.record
            # So that later moves meet a person with other names.
            authors.merge(moderator, kept=person, duplicate=namesake)

    def cast_vote(self, rng):
        contribution = pick(rng, in_state(State.PENDING))
        asked = [m for m in members().order_by("pk") if permissions.can_review_anything(m)]
        asked = [m for m in asked if voting.awaiting(m).contains(contribution)]
        voter = pick(rng, asked if rng.random() < 0.9 else members())
        voted = ledger.vote(voter, contribution, approves=rng.random() < 0.65, reason="I find so.")
        return voter, voted

    def vote(self, rng):
        for _ in range(3):
            with self.attempt("vote"):
                self.cast_vote(rng)

    def vote_without_moderators(self, rng):
        """Everyone else who is asked approves, until that decides."""
        with self.attempt("verdict without a moderator"):
            each = pick(rng, in_state(State.PENDING).filter(needs_moderator=False))
            for voter in members().exclude(role=Role.MODERATOR).order_by("pk"):
                if permissions.can_review_anything(voter) and each in voting.awaiting(voter):
                    each = ledger.vote(voter, each, approves=True)
            if each.is_pending:
                raise Refusal("Too few were asked.")

    def vote_and_undo(self, rng):
        before = public_state()
        with self.attempt("vote and undo"):
            voter, contribution = self.cast_vote(rng)
            try:
                ledger.undo(voter, contribution)
            except Refusal as refusal:
                pytest.fail(f"A vote just cast could not be undone: {refusal}")
        assert public_state() == before

    def cast_on_many(self, rng):
        voter = self.moderator(rng)
        waiting = list(voting.awaiting(voter))
        chosen = [waiting[n] for n in rng.permutation(len(waiting)) if rng.random() < 0.8]
        approves = rng.random() < 0.85
        outcome = ledger.vote_on_many(voter, chosen, approves=approves, reason="I find so.")
        answered = [*outcome.decided, *(each for each, _why in outcome.refused)]
        assert Counter(answered) == Counter(chosen)
        left = Contribution.objects.filter(pk__in=[each.pk for each, _why in outcome.refused])
        assert not left.filter(state__in=(State.APPROVED, State.REJECTED))
        return voter, outcome

    def bulk_vote(self, rng):
        with self.attempt("bulk vote"):
            self.cast_on_many(rng)

    def bulk_vote_and_undo(self, rng):
        before = public_state()
        with self.attempt("bulk vote and undo"):
            voter, outcome = self.cast_on_many(rng)
            deciding.undo_many(voter, rounds.of(outcome.decided))
        assert public_state() == before

    def undo(self, rng):
        with self.attempt("undo"):
            decided = pick(rng, in_state(State.APPROVED, State.REJECTED))
            ledger.undo(self.moderator(rng), decided)
            self.confirmed.discard(decided.pk)
            self.recalled.discard(decided.pk)

    def withdraw(self, rng):
        with self.attempt("withdraw"):
            own = in_state(State.PENDING) | in_state(State.APPROVED).filter(
                kind__in=("tag", "subject")
            )
            own = pick(rng, own.exclude(author=None))
            ledger.withdraw(own.author, own)

    def report_item(self, rng):
        for _ in range(2):
            with self.attempt("report item"):
                item, category = (
                    pick(rng, in_state(State.APPROVED)),
                    rng.choice(["spam", "duplicate"]),
                )
                reports.report(pick(rng, members()), item, str(category))

    def report_member(self, rng):
        with self.attempt("report member"):
            accused = pick(rng, Member.objects.filter(banned_at=None))
            reports.report(pick(rng, members().filter(banned_at=None)), accused, "spam")

    def merge(self, rng):
        """Some members propose to merge one pair, and a moderator may get there first."""
        with self.attempt("propose merge"):
            pair = [pick(rng, Citation.objects.public()) for _ in range(2)]
            for _ in range(2):
                kept, duplicate = pair if rng.random() < 0.5 else pair[::-1]
                member = pick(rng, members().exclude(role=Role.MODERATOR))
                works.propose(member, kept=kept, duplicate=duplicate, fills_gaps=True)
        with self.attempt("merge"):
            kept, duplicate = (pick(rng, Citation.objects.public()) for _ in range(2))
            works.propose(self.moderator(rng), kept=kept, duplicate=duplicate, fills_gaps=True)

    def undo_merge(self, rng):
        with self.attempt("undo merge"):
            works.undo(self.moderator(rng), pick(rng, Merge.objects.exclude(merged_at=None)))

    def bring_in(self, rng):
        with self.attempt("import"):
            member = pick(rng, [None, *members().order_by("pk")])
            batch = Batch.objects.create(author=member, label="folios.bib")
            citations.add(member, [self.record() for _ in range(3)], batch=batch)

    def map_field(self, rng):
        """Give a work a field of its own, and that field another use."""
        with self.attempt("map a field"):
            editor, work = self.moderator(rng), pick(rng, Citation.objects.public())
            record = work.record | {"custom": {"shelf": f"Case {next(self.serial)}"}}
            citations.edit(editor, work, record, version=work.version)
            use = pick(rng, ["private", "facet:Shelf", "annotation", "identifier"])
            mapping.remember(editor, {"shelf": mapping.parse_use(use)})

    def change_policy_and_revert(self, rng):
        other = "quorum" if permissions.juries_decide() else "jury"
        change = site_settings.change(None, {"approval_policy": other})
        run_due()
        self.vote(rng)
        site_settings.revert(None, change)

    def relate(self, rng):
        """Among few works, so that repeats and cycles are tried."""
        few = list(Citation.objects.public().order_by("pk")[:4])
        for _ in range(4):
            with self.attempt("relate"):
                end = pick(rng, ["part-of", "has-part", "related"])
                relations.propose(pick(rng, members()), pick(rng, few), end, pick(rng, few))
        with self.attempt("remove relation"):
            made = pick(rng, in_state(State.APPROVED).filter(kind="relation"))
            relations.remove(self.moderator(rng), made)

    def bring_in_links(self, rng):
        """A moderator's links are published, and a member's offered."""
        for member in (self.moderator(rng), pick(rng, members())):
            with self.attempt("import links"):
                batch = Batch.objects.create(author=member, label="volume.bib")
                whole = self.record() | {"citation-key": "whole"}
                records = [whole, self.record() | {"custom": {"crossref": "whole"}}]
                added = citations.add(member, records, batch=batch)
                importing.link(member, list(zip(added, records, strict=True)), batch)
                ledger.settle(None, [each.contribution for each in added], approves=True)
        with self.attempt("accept offer"):
            offers.accept(self.moderator(rng), [pick(rng, offers.waiting()).pk])

    def update_by_import(self, rng):
        """A file says something more of any record: public, merged away or neither."""
        with self.attempt("update by import"):
            work = pick(rng, Citation.objects)
            # Not made of its key, which many share: the id would then name another work.
            record, old_id = work.record, f"old{work.pk}x"
            custom = record.get("custom", {}) | {"old_id": old_id}
            entry = ParsedEntry(record | {"custom": custom}, "again.bib", 1)
            importer = Importer(self.moderator(rng), options=ImportOptions({}, "old_id", True))
            if not importer.run([entry], label=entry.file, dry_run=True).updated:
                raise Refusal("It is not public.")
            importer = Importer(importer.member, options=importer.options)
            assert importer.run([entry], label=entry.file).updated == 1

    def withdraw_import(self, rng):
        with self.attempt("withdraw import"):
            batch = pick(rng, Batch.objects)
            actor = pick(rng, [None, self.moderator(rng), batch.author])
            withdrawal.withdraw(actor, batch)
            if actor is None or permissions.can_moderate(actor):
                self.recalled |= set(batch.contributions.values_list("pk", flat=True))

    def appeal(self, rng):
        with self.attempt("appeal"):
            if rng.random() < 0.3:
                ban = pick(rng, Ban.objects.in_force())
                appeals.file(ban.member, ban, "I sent no spam.")
            else:
                lost = in_state(State.REJECTED, State.HIDDEN).filter(author__banned_at=None)
                lost = pick(rng, lost.exclude(author=None))
                appeals.file(lost.author, lost, "Look again.")
        grants = self.reached["grant appeal"] <= self.reached["deny appeal"]
        with self.attempt("grant appeal" if grants else "deny appeal"):
            appeal = pick(rng, Appeal.objects.open())
            moderator = pick(rng, appeals.hearers(appeal, appeals.moderators()))
            appeals.decide(moderator, appeal, grants=grants, reason="I looked again.")
            if grants and appeal.rejected_at:
                self.recalled.discard(appeal.contribution_id)

    def ban(self, rng):
        with self.attempt("ban"):
            member = pick(rng, Member.objects.filter(banned_at=None))
            bans.ban(self.moderator(rng), member, reason="Spam.")

    def lift(self, rng):
        with self.attempt("lift"):
            bans.lift(self.moderator(rng), pick(rng, Ban.objects.in_force()))

    def ban_across_a_merge(self, rng):
        with self.attempt("ban a merged record's contributor"):
            merge = pick(rng, Merge.objects.exclude(merged_at=None))
            pair = (merge.kept.contribution.author, merge.duplicate.contribution.author)
            bans.ban(self.moderator(rng), pick(rng, filter(None, pair)), reason="Spam.")
        with self.attempt("lift"):
            if Ban.objects.in_force().count() > 2:
                bans.lift(self.moderator(rng), pick(rng, Ban.objects.in_force()))

    def ban_and_lift(self, rng):
        before, moderator = public_state(), self.moderator(rng)
        # A ban also upholds the open reports on the member, which lifting it does not revisit.
        reported = in_state(State.PENDING).filter(kind="report", target=None).values("party")
        with self.attempt("ban and lift"):
            free = Member.objects.filter(banned_at=None).exclude(pk=moderator.pk)
            member = pick(rng, free.exclude(pk__in=reported))
            bans.lift(moderator, bans.ban(moderator, member, reason="Spam."))
        assert public_state() == before

    def delete_account(self, rng):
        """A newcomer takes the place, so that the community does not die out."""
        with self.attempt("delete account"):
            leaver = pick(rng, members())
            role = leaver.role
            delete_account(leaver)
            factories.member(f"newcomer{next(self.serial)}", role)
