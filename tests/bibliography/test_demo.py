import json
from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from bibliography.demo.actions import records
from bibliography.duplicates import pairs
from bibliography.likely_people import pairs as people_pairs
from bibliography.models import BulkEdit, Citation
from bibliography.search.criteria import Criteria
from bibliography.search.service import search
from bibliography.spellings.fields import Field
from bibliography.spellings.services import Spellings
from escrutinio import integrity
from escrutinio.models import Job, SiteProfile
from moderation import ledger, voting
from moderation.models import Contribution, LogEntry, Member, Role, State
from tests import factories
from tests.escrutinio.damage import BEYOND_REPAIR, DAMAGE, found

pytestmark = pytest.mark.django_db


def run(command):
    output = StringIO()
    call_command(command, "--json", stdout=output)
    return json.loads(output.getvalue())


def test_the_records_span_languages_and_types():
    shelf = records().values()
    languages = {"es", "en", "fr", "de", "it", "ru", "ar", "zh"}
    assert {record["language"] for record in shelf} == languages
    assert {"book", "chapter", "article-journal", "thesis", "motion_picture"} <= {
        record["type"] for record in shelf
    }
    assert records()["russell1969"]["title"] == "<i>Don Quixote</i> as a Funny Book"
    assert records()["gilliam2018"]["director"] == [{"family": "Gilliam", "given": "Terry"}]


def test_it_will_not_mix_with_real_contributions():
    factories.citation()
    with pytest.raises(CommandError, match="contributions of its own"):
        run("load_demo")
    assert not Member.objects.filter(is_demo=True).exists()


def test_under_juries_it_says_how_to_load_it(settings):
    settings.MODERATION_POLICY = "jury"
    with pytest.raises(CommandError, match="without ESCRUTINIO_APPROVAL_POLICY"):
        run("load_demo")


def test_a_refusal_halfway_leaves_nothing_behind():
    factories.member("demo-user")
    with pytest.raises(CommandError, match="needs the username demo-user"):
        run("load_demo")
    assert Member.objects.count() == 1
    assert SiteProfile.current().name == "Escrutinio"


@pytest.fixture(scope="class")
def loaded_demo(django_db_setup, django_db_blocker):
    """Loading takes seconds, so it is done once. Each test is rolled back to this point."""
    with django_db_blocker.unblock(), transaction.atomic():
        assert run("load_demo")["loaded"]
        yield
        transaction.set_rollback(True)


@pytest.mark.thorough
@pytest.mark.usefixtures("loaded_demo")
class TestOnceLoaded:
    def test_the_demo_is_a_site_with_a_past_and_work_waiting(self):
        assert SiteProfile.current().name == "Cervantes Bibliography"
        assert {c.record["citation-key"] for c in Citation.objects.all()} >= set(records())
        assert set(Contribution.objects.values_list("state", flat=True)) == set(State)
        assert sorted(each.ground for each in pairs.waiting()) == ["title", "translated"]
        assert "Wardropper, B. W." in {each.second.sort_name for each in people_pairs.waiting()}
        waiting = list(Contribution.objects.filter(state=State.PENDING))
        assert {tally.approvals_needed for tally in voting.tallies(waiting).values()} == {1, 2}

        dates = list(LogEntry.objects.order_by("created_at").values_list("created_at", flat=True))
        assert not LogEntry.objects.filter(created_at__lt=F("contribution__submitted_at")).exists()
        assert not Contribution.objects.filter(submitted_at__lt=F("target__submitted_at")).exists()
        assert dates[0] < timezone.now() - timedelta(days=180)
        assert not Contribution.objects.filter(decided_at__lt=F("submitted_at")).exists()

        for member in Member.objects.all():
            assert member.is_demo
            assert not member.is_staff
            assert not member.has_usable_password()

        assert not run("load_demo")["loaded"]
        assert LogEntry.objects.count() == len(dates)

    @pytest.mark.parametrize("field", [Field.CONTAINER, Field.PUBLISHER])
    def test_some_spellings_wait_to_be_unified(self, field):
        assert Spellings(field).clusters()

    @pytest.mark.parametrize("q", ["سير فانتس", "سيرفانتس", "ثربانتس", "Сервантес", "塞万提斯"])
    def test_cervantes_is_found_in_other_scripts(self, q):
        his = Citation.objects.public().filter(credits__person__name__contains="Cervantes")
        assert his.count() > 10
        assert set(search(Criteria(q=q))) >= set(his)

    def test_a_book_shows_where_it_was_reviewed(self, client):
        book = Citation.objects.get(**{"record__citation-key": "grossman2003"})
        assert "Tilt" in client.get(book.get_absolute_url()).text.partition("Reviewed in")[2]

    def test_one_bulk_edit_stands_and_one_was_undone(self):
        edits = BulkEdit.objects.order_by("pk").values_list("stage", "changed", "restored")
        assert list(edits) == [("applied", 4, 0), ("undone", 2, 2)]

    def test_roles_are_stable_until_the_queue_promotes_the_user(self):
        assert run("recompute_reputation")["role_changes"] == []
        scholar = Member.objects.get(username="demo-scholar")
        assert (scholar.role, scholar.is_appointed) == (Role.COLLABORATOR, False)

        user = Member.objects.get(username="demo-user")
        assert user.role == Role.USER
        moderator = Member.objects.get(role=Role.MODERATOR)
        for contribution in user.contributions.filter(state=State.PENDING):
            ledger.vote(moderator, contribution, approves=True)
        run("recompute_reputation")
        user.refresh_from_db()
        assert user.role == Role.COLLABORATOR

    def test_the_demo_is_sound_and_each_kind_of_damage_to_it_is_found_and_repaired(self):
        Job.objects.all().delete()
        assert found() == set()
        for check, damage in DAMAGE:
            with transaction.atomic():
                damage()
                assert check in found()
                if check not in BEYOND_REPAIR:
                    integrity.repair()
                    assert check not in found()
                transaction.set_rollback(True)
