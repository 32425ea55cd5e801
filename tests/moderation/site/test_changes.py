"""The service that changes settings, and how a value is chosen."""

import pytest
from django.core import checks
from django.utils import timezone

from escrutinio import jobs, stored_settings
from escrutinio.models import SiteProfile
from escrutinio.site_settings import DECLARED, as_text, site_settings
from escrutinio.startup import SETTINGS_CHECKS
from moderation import ledger, permissions, voting
from moderation.errors import Conflict, NotAllowed, Refusal
from moderation.log import services as log
from moderation.models import Member
from moderation.signals import settings_changed
from moderation.site import settings as service
from tests import factories


def test_a_change_is_in_force_logged_and_can_be_reverted(owner):
    change = service.change(owner, {"max_quorum": 3, "blind_moderation": "yes"}, "Few of us.")
    assert (site_settings.max_quorum, site_settings.blind_moderation) == (3, True)
    assert (change.actor, change.reason) == (owner, "Few of us.")
    assert change.details["settings"]["max_quorum"] == {"before": None, "after": "3"}
    assert service.change(owner, {"max_quorum": "3"}) is None

    undoing = service.revert(owner, change)
    assert (site_settings.max_quorum, site_settings.blind_moderation) == (5, False)
    assert service.source("max_quorum") == "default"
    assert list(service.history()) == [undoing, change]
    with pytest.raises(Conflict, match="already as they were"):
        service.revert(owner, change)


def test_reverting_what_was_changed_again_says_so(owner):
    first = service.change(owner, {"max_quorum": 3})
    service.change(owner, {"max_quorum": 4})
    with pytest.raises(Conflict, match="Changed again since: Most votes needed"):
        service.revert(owner, first)
    assert site_settings.max_quorum == 4
    service.revert(owner, first, overwrite=True)
    assert site_settings.max_quorum == 5


def test_the_environment_wins_over_the_site_and_the_site_over_a_module(db, settings, monkeypatch):
    settings.MODERATION_MAX_QUORUM = 7
    service.change(None, {"max_quorum": 3})
    assert (site_settings.max_quorum, service.source("max_quorum")) == (3, "site")
    monkeypatch.setenv("ESCRUTINIO_MAX_QUORUM", "7")
    assert (site_settings.max_quorum, service.source("max_quorum")) == (7, "environment")
    with pytest.raises(Refusal, match="ESCRUTINIO_MAX_QUORUM"):
        service.change(None, {"max_quorum": 4})


@pytest.mark.parametrize("name", DECLARED)
def test_each_default_can_be_written_as_its_variable_and_read_back(name):
    setting = DECLARED[name]
    assert setting.parse(as_text(setting.default)) == setting.default


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("secret_key", "x", "no setting"),
        ("max_quorum", "0", "from 1 to"),
        ("approval_policy", "king", "quorum, jury"),
        ("limits", "[" * 15_000, "nested too deeply"),
        ("limits", {"user": {"contribute": 0}}, "whole number"),
        ("limits", "x" * 30_000, "at most 20000"),
        ("api_requests_a_minute", {"member": 5}, "two numbers"),
        ("languages", "en,de", "en, es, fr, ar"),
        ("languages", "", "one or more"),
        ("languages", "es", "default language"),
        ("citation_styles", {"../apa": "APA"}, "No citation style"),
        ("citation_styles", {"apa": 1}, "short name"),
        ("citation_styles", '{"apa": "\\ud800"}', "control characters"),
        ("default_citation_style", "none", "No citation style"),
        ("lookup_contact", "José <j@example.org>", "without accents"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_one_bad_value_changes_nothing(db, name, value, cause):
    with pytest.raises(Refusal, match=cause):
        service.change(None, {"backups_kept": 2, name: value})
    assert site_settings.backups_kept == 7
    assert not service.history()


def test_a_receiver_that_refuses_leaves_the_earlier_values_in_force(db):
    def refuse(**kwargs):
        raise Refusal(f"Not {site_settings.max_quorum}.")

    settings_changed.connect(refuse)
    try:
        with stored_settings.snapshot():
            with pytest.raises(Refusal, match="Not 2"):
                service.change(None, {"max_quorum": 2})
            assert site_settings.max_quorum == 5
    finally:
        settings_changed.disconnect(refuse)


def test_only_an_owner_in_good_standing_changes_or_reverts(moderator):
    change = service.change(None, {"max_quorum": 2})
    for member in (moderator, factories.owner(banned_at=timezone.now())):
        with pytest.raises(NotAllowed):
            service.change(member, {"max_quorum": 3})
        with pytest.raises(NotAllowed):
            service.revert(member, change)


def test_a_stored_value_that_is_no_longer_valid_is_set_aside_until_mended(owner):
    stored = {"limits": '{"king": {}}', "max_quorum": "0", "languages": "de,en", "gone": "1"}
    SiteProfile(settings=stored | {"default_language": "fr"}).save()
    assert not [each for each in checks.run_checks(tags=[SETTINGS_CHECKS]) if each.is_serious()]
    assert (site_settings.max_quorum, len(site_settings.languages)) == (5, 4)
    assert site_settings.default_language == "fr"
    found = service.current()
    assert {name for name in found if "problem" in found[name]} == stored.keys() - {"gone"}

    service.change(owner, {"default_language": "es", "max_quorum": 2, "limits": None})
    assert (site_settings.default_language, site_settings.max_quorum) == ("es", 2)


def test_a_snapshot_keeps_one_set_and_reads_it_with_the_sites_name(db, django_assert_num_queries):
    service.change(None, {"max_quorum": 2})
    with stored_settings.snapshot():
        with django_assert_num_queries(1):
            assert (SiteProfile.current().name, site_settings.max_quorum) == ("Escrutinio", 2)
        SiteProfile.objects.update(settings={"max_quorum": "3"})
        assert site_settings.max_quorum == 2
    with stored_settings.snapshot():
        assert site_settings.max_quorum == 3


def test_the_public_log_names_settings_but_no_value_or_reason(owner, client):
    change = service.change(owner, {"limits": {"user": {"report": 4321}}}, "Against zzspammer.")
    service.revert(owner, change)
    assert [line.note for line in log.read(owner).lines] == [
        "Settings put back as they were: Members’ limits.",
        "Settings changed: Members’ limits.",
    ]
    for address in ("/log/", "/api/v1/log/"):
        text = client.get(address).text
        assert "Settings changed" in text
        assert "4321" not in text
        assert "zzspammer" not in text


def test_what_waits_gets_a_jury_and_returns_to_the_collaborators(owner, user, collaborator):
    waiting = factories.citation(user).contribution
    jurors = [factories.member() for _ in range(3)]
    jobs.run_due()
    Member.objects.filter(pk__in=[each.pk for each in jurors]).update(standing=1)

    change = service.change(owner, {"approval_policy": "jury"})
    jobs.run_due()
    assert permissions.jurors(waiting) == {each.pk for each in jurors}
    assert not permissions.can_decide(collaborator, waiting)
    ledger.vote(jurors[0], waiting, approves=True)
    assert voting.tally(waiting).approvals == 1

    service.revert(owner, change)
    assert voting.tally(waiting).approvals == 0
    assert permissions.can_decide(collaborator, waiting)
    assert not permissions.can_decide(jurors[1], waiting)
