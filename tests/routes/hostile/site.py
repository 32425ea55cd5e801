import json

from django.core.cache import cache
from django.test import Client
from django.urls import reverse

from bibliography import citations, formats
from bibliography.bulk_edits import operations
from bibliography.bulk_edits import services as bulk_edits
from bibliography.discovery import claims, follows
from bibliography.formats.schema import DATE_FIELDS, NAME_FIELDS, TEXT_FIELDS
from bibliography.groups import membership, takedowns
from bibliography.groups import services as groups
from bibliography.groups import works as group_works
from bibliography.identity import editors
from bibliography.identity import services as identity
from bibliography.imports import uploads, withdrawal
from bibliography.library import services as library
from bibliography.merging import works as merging
from bibliography.person_profiles import services as person_profiles
from bibliography.ratings.services import rate
from bibliography.reviews import services as reviews
from bibliography.revisions.suggestions import suggest
from bibliography.site_fields import applying, mapping, private_values
from bibliography.site_pages import services as site_pages
from bibliography.spellings import services as spellings
from bibliography.spellings.fields import Field
from bibliography.subjects import classifying
from bibliography.subjects import curation as subjects
from bibliography.subjects.wording import Wording
from bibliography.tags import curation
from bibliography.tags import services as tags
from bibliography.translations.services import link, translate
from bibliography.variants import services as variants
from moderation import ledger
from moderation.accounts import assignments
from moderation.api import tokens
from moderation.appeals import services as appeals
from moderation.bans.services import ban, lift
from moderation.models import Member
from moderation.reports.services import report
from moderation.site import settings as site_settings
from moderation.spam.holding import PROFILE
from reputation import nominations
from reputation.models import Nomination
from tests import factories
from tests.reputation.actions import recompute
from tests.routes.hostile.text import EMAIL, USERNAME, hostile, short, tag
from tests.routes.world import World

PASSWORD = "el-toboso-1605"
ABOUT = {
    "display_name": short("name"),
    "affiliation": short("affiliation"),
    "bio": hostile("bio"),
    "digest": "daily",
}


def record(kind, **changes):
    """Every field of CSL, and those that writers pass on from `custom`."""
    name = dict.fromkeys(("family", "given", "non-dropping-particle", "suffix"), short("person"))
    custom = dict.fromkeys((short("custom"), "shorthand", "C1", "section"), hostile("custom"))
    return factories.record(
        **dict.fromkeys(TEXT_FIELDS, hostile("field"))
        | {role: [name, {"literal": short("person")}] for role in NAME_FIELDS}
        | {date: {"literal": short("date")} for date in DATE_FIELDS}
        | {"type": kind, "title": hostile("title"), "custom": custom, "URL": "javascript:evil"}
        | changes
    )


def member(role="user"):
    return factories.member(role=role, password=PASSWORD, **ABOUT)


def signed_up():
    """Through the form, which alone limits a username and an address."""
    cache.clear()
    passwords = dict.fromkeys(("password1", "password2"), PASSWORD)
    typed = {"username": USERNAME, "email": EMAIL, "display_name": short("name"), **passwords}
    Client().post(reverse("account_signup"), typed)
    Client().post(reverse("account_reset_password"), {"email": EMAIL})
    made = Member.objects.filter(username=USERNAME)
    made.update(**ABOUT)
    made.get().emailaddress_set.update(verified=True)
    return made.get()


class HostileWorld(World):
    """`me` is an owner, and `author` has contributed something of every kind."""

    def __init__(self):
        self.me, self.editor, self.author = member("moderator"), member("moderator"), signed_up()
        self.me.is_staff = self.me.is_superuser = True
        self.me.save(update_fields=["is_staff", "is_superuser"])
        self.stranger = member()
        self.add_works()
        self.map_fields()
        self.follow_up()
        self.edit_in_bulk()
        self.make_lists()
        self.name_the_site()
        self.moderate()
        site_settings.change(self.me, {"max_quorum": 4}, hostile("setting"))
        recompute()

    def approved(self, content):
        ledger.vote(self.editor, content.contribution, approves=True, reason=hostile("vote"))
        return type(content).objects.get(pk=content.pk)

    def add(self, kind, **changes):
        return citations.add(self.author, [record(kind, **changes)])[0]

    def add_works(self):
        links = {"URL": f"https://example.org/{short('field')}", "DOI": f"10.1/{short('field')}"}
        work = self.approved(self.add("book"))
        self.work = citations.edit(
            self.me, work, work.record | {"issue": "2"}, version=1, reason=hostile("revision")
        )
        self.busy_work, self.person = self.work, self.work.credits.first().person
        self.article = self.approved(self.add("article-journal", **links))
        self.pending = self.add("book", issued="2005")
        self.my_upload, self.upload = self.upload_of(self.me), self.upload_of(self.author)
        uploads.confirm(self.upload)

    def upload_of(self, member):
        # Nested too deeply, so that the error names the field.
        broken = {"title": "Broken", hostile("broken"): json.loads("[" * 20 + "]" * 20)}
        data = json.dumps([record("thesis"), broken]).encode()
        return uploads.receive(member, [formats.Source(short("file"), data)])

    def name_the_site(self):
        identity.rename(self.me, {"name": short("site")[:80], "description": hostile("site")})
        entry = dict.fromkeys(("name", "role", "affiliation"), short("editor"))
        editors.save(self.me, username=USERNAME, **entry)

    def map_fields(self):
        markup = "=zzlabelz\" evil='1'><evil>&%s{0}"
        public = mapping.FieldUse("public", markup, is_facet=True)
        mapping.remember(self.me, {"shorthand": public, markup: mapping.FieldUse("private")})
        applying.finish()
        private_values.edit(self.me, self.work, {markup: hostile("desk")})

    def follow_up(self):
        author, work = self.author, self.work
        approved, _pending = tags.add(author, work, [tag(1), tag(2)])
        self.tag = curation.rename(self.me, self.approved(approved).tag, tag(3))
        markup = ["=zzvariantz\" evil='1'><evil>&%s{0}", "</textarea><evil>"]
        variants.add(self.me, markup)
        site_pages.write(self.me, "about", "en", short("page")[:80], hostile("page"))
        site_pages.create(self.me, "es", short("page")[:80], hostile("page"), slug="board")
        site_pages.write(self.me, "board", "en", short("page")[:80], hostile("page"))
        spellings.dismiss(self.me, Field.CONTAINER, [short("spelling"), hostile("spelling")])
        alias = {"variants": short("alias"), "note": short("alias"), "wikidata": "Q5682"}
        named = {"preferred_name": " ".join(f"{short('person')}{short('alias')}".split())}
        person_profiles.edit(self.me, self.person, alias | named)
        name, note = short("subject"), hostile("subject")
        worded = Wording(name, {"en": name}, [f"{name}2"], note, {"en": note})
        classifying.add([work.pk], subjects.add(self.me, worded))
        classifying.classify({work.pk: [(name, name)]})
        self.review = self.approved(reviews.write(author, work, hostile("review")))
        self.my_review = reviews.write(self.me, work, hostile("reply"), parent=self.review)
        reviews.revise(self.me, self.my_review, hostile("edit"))
        reviews.revise(author, self.review, hostile("edit"))
        self.approved(translate(author, work, "es", hostile("translated"), hostile("summary")))
        link(author, work, self.article, "fr")
        rate(author, work, 4)
        suggest(author, work, record("map"), version=2, note=hostile("source"))
        merging.propose(author, kept=work, duplicate=self.article)
        self.approved(claims.claim(author, self.article, self.person))

    def edit_in_bulk(self):
        work = self.approved(self.add("report"))
        operation = operations.ReplaceInField("publisher", "zzfieldz", hostile("bulk"))
        where = "q=zztitlez&sort=\" evil='1'><evil>"
        edit = bulk_edits.prepare(self.me, operation, [work.pk], where=where)
        bulk_edits.start(self.me, edit, hostile("revision"))
        self.bulk_edit = bulk_edits.undo(self.me, edit, hostile("undoing"))

    def make_lists(self):
        texts = {"name": short("group"), "description": hostile("about")}
        self.my_group = groups.create(self.me, access="closed", **texts)
        self.open_group = groups.create(self.editor, access="open", **texts)
        group_works.add(self.me, self.my_group, self.work, hostile("entry"))
        group_works.add(self.editor, self.open_group, self.work, hostile("entry"))
        membership.invite(self.editor, self.open_group, USERNAME)
        abusive = groups.create(self.editor, access="open", **texts)
        takedowns.take_down(self.me, abusive, reason=hostile("takedown"))
        library.save(self.me, self.work, note=hostile("private"))
        for followed in (self.author, self.person, self.tag):
            follows.follow(self.me, followed)
        tokens.create(self.me, short("token")[:50], ["read"])

    def moderate(self):
        self.rejected, denied = (self.add(kind).contribution for kind in ("map", "song"))
        for each in (self.rejected, denied):
            ledger.vote(self.editor, each, approves=False, reason=hostile("vote"))
            appeal = appeals.file(self.author, each, hostile("appeal"))
        appeals.decide(self.me, appeal, grants=False, reason=hostile("verdict"))
        spammer = member()
        report(member(), self.review.contribution, "spam", hostile("report"))
        report(self.author, self.editor, "spam", hostile("report"))
        report(self.me, self.approved(self.add("bill")).contribution, "spam", hostile("report"))
        lift(self.me, ban(self.me, spammer, reason=hostile("ban")), reason=hostile("undoing"))
        appeals.file(spammer, ban(self.editor, spammer, reason=hostile("ban")), hostile("appeal"))
        self.upload.refresh_from_db()
        uploads.confirm(withdrawn := self.upload_of(self.editor))
        withdrawn.refresh_from_db()
        withdrawal.withdraw(self.me, withdrawn.batch, reason=hostile("undoing"))
        assignments.assign(self.author, "collaborator", actor=self.me, reason=hostile("role"))
        assignments.assign(self.author, "earned")
        Nomination.objects.create(member=self.author)
        nominations.decline(self.me, self.author, reason=hostile("decline"))
        held = member()
        texts = dict.fromkeys(PROFILE.fields, f"www.pills.example {short('held')}")
        assert PROFILE.write(held, held, texts)
