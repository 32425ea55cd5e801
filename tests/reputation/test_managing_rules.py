"""Owners change the rules on forms, or by applying a trial."""

from dataclasses import asdict

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from bibliography.models import Citation
from bibliography.ratings.services import rate
from escrutinio.jobs import run_due
from escrutinio.models import Job
from escrutinio.site_settings import site_settings
from moderation.errors import Refusal
from moderation.models import Member
from moderation.site import settings as stored
from reputation import configuration, scoring, tasks
from reputation.engine.policy import RolePolicy
from reputation.models import Scoreboard, Trial
from reputation.rules.forms import RulesForm
from tests import factories
from tests.reputation.actions import earn, recompute, reject

MANAGE = "/manage/rules/"
JSON = "application/json"


@pytest.fixture
def owner(db):
    return factories.owner("benengeli")


@pytest.fixture
def client(owner, client_for):
    return client_for(owner)


def run_queued():
    Job.objects.filter(slot="").update(due_at=timezone.now())
    return run_due()


def as_shown(form):
    return {field.name: field.value() or "" for field in form}


def tried(client, data):
    assert client.post(reverse("new_trial"), data).status_code == 302
    run_queued()
    return Trial.objects.latest("pk")


def apply(client, trial, **data):
    return client.post(reverse("apply_trial", args=[trial.pk]), data, follow=True)


def test_every_built_in_option_has_words_a_default_and_a_typed_field(db):
    for field in RulesForm().visible_fields():
        if "<code" in field.help_text:
            assert field.widget_type in ("number", "select"), field.name
            assert not field.help_text.startswith(" "), field.name
            assert "efault" in field.help_text
            assert field.widget_type == "select" or "min" in field.field.widget.attrs


def test_saving_the_form_as_it_is_shown_changes_nothing(client, settings):
    steps = ["outliers", {"NAME": "aging", "OPTIONS": {"limit_days": 9}}, "outliers"]
    settings.REPUTATION_BACKENDS = {
        "cibo": {"OPTIONS": {"weights": {"tag": 3}, "max_t": None}, "IMPROVEMENTS": steps}
    }
    response = client.post(MANAGE, as_shown(client.get(MANAGE).context["form"]), follow=True)
    assert "Nothing was changed." in response.text
    assert not stored.history().exists()


def test_saved_rules_are_counted_and_shown_and_can_be_reverted(site, client, owner):
    data = {
        "quality": "average",
        "backends-average-weighted": "false",
        "backends-average-step-aging": "2",
        "backends-average-step-aging-half_life_days": "30",
        "backends-average-step-outliers": "1",
        "backends-cibo-max_t": "",
        "role_policy-confirm_moderators": "true",
        "verified_domains": "uclm.es, tamu.edu",
    }
    run_queued()
    assert client.post(MANAGE, data).status_code == 302
    steps = [
        {"NAME": "outliers", "OPTIONS": {}},
        {"NAME": "aging", "OPTIONS": {"half_life_days": 30}},
    ]
    assert site_settings.backends == {
        "cibo": {"OPTIONS": {"max_t": None}},
        "average": {"OPTIONS": {"weighted": False}, "IMPROVEMENTS": steps},
    }
    assert site_settings.role_policy == {"confirm_moderators": True}
    assert site_settings.verified_domains == ["uclm.es", "tamu.edu"]
    assert "The rules have been changed." in client.get(reverse("rules")).text
    run_queued()
    text = client.get(reverse("rules")).text
    assert "Its half-life, in days, is 30." in text
    assert "The rules have been changed." not in text
    assert Citation.objects.get(pk=site.first.pk).score == 63.33
    stored.revert(owner, stored.history().get())
    run_queued()
    assert Citation.objects.get(pk=site.first.pk).score == pytest.approx(66.9, abs=0.02)


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("backends-arm-min_reputation", "50", "Less than 50."),
        ("backends-ladder-steps", "2.5", "Enter a whole number."),
        ("backends-cibo-log_base", "nan", "Enter a number."),
        ("backends-ladder-collaborator", "0.25", "must be above a fresh account"),
        ("role_policy-keep_share", "90", "At most 1."),
        ("verified_domains", "not a domain", "expected domains"),
    ],
)
def test_a_bad_value_is_named_and_kept(client, name, value, words):
    response = client.post(MANAGE, {name: value})
    assert response.status_code == 400
    assert words in str(response.context["form"].errors)
    assert f'value="{value}"' in response.text
    assert not stored.history().exists()


def test_another_packages_backend_gets_a_form(client, settings):
    settings.REPUTATION_BACKENDS = {"hi": {"BACKEND": "tests.reputation.backends.Welcome"}}
    text = client.get(MANAGE).text
    for words in ("Everyone has the same points.", "Welcome &lt;gift&gt;", "At most 9.", "Is loud"):
        assert words in text
    given = {"gift": "2.5", "mood": "cool", "is_loud": "true", "motto": "Vale", "spared": "[4]"}
    client.post(MANAGE, {"standing": "hi"} | {f"backends-hi-{n}": v for n, v in given.items()})
    expected = given | {"gift": 2.5, "is_loud": True, "spared": [4]}
    assert asdict(configuration.standing_backend().options) == expected


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"standing": "average"}, "does not offer standing"),
        ({"quality": "nowhere"}, "There is no reputation backend"),
        ({"backends": {"beta": {"OPTIONS": {"x": 1}}}}, "Unknown options"),
        ({"backends": {"x": {"BACKEND": "tests.reputation.backends.Flat"}}}, "path to code"),
        ({"backends": {"tests.reputation.backends.Flat": {}}}, "path to code"),
        ({"backends": {"arm": {"IMPROVEMENTS": ["pathlib.Path"]}}}, "path to code"),
        ({"role_policy": {"keep_share": 90}}, "keep_share"),
    ],
)
def test_unusable_rules_are_never_stored(db, values, words):
    with pytest.raises(Refusal, match=words):
        stored.change(None, values)


def test_the_command_checks_the_rules_and_has_them_counted(site):
    run_queued()
    with pytest.raises(CommandError, match="does not offer quality"):
        call_command("site_settings", "--set", "quality=cibo")
    call_command("site_settings", "--set", "quality=beta")
    run_queued()
    assert Scoreboard.objects.get().quality_backend == "beta"


def test_rules_that_are_changed_back_during_a_recompute_are_counted_too(site, monkeypatch):
    recompute_for_real, change = scoring.recompute, stored.change(None, {"quality": "beta"})
    Job.objects.all().delete()

    def overlapped(*backends):
        stored.revert(None, change)
        recompute_for_real(*backends)

    with monkeypatch.context() as patch:
        patch.setattr(scoring, "recompute", overlapped)
        tasks.recompute()
    run_queued()
    assert Scoreboard.objects.get().quality_backend == "arm"


@pytest.mark.parametrize(
    "rules",
    [
        {"quality": "calibrated", "backends-cibo-min_threshold": "1"},
        {"standing": "ladder", "backends-ladder-steps": "4", "backends-arm-step-weights": "1"},
        {
            "standing": "beta",
            "quality": "beta",
            "standing_options": '{"collaborator": 0.55}',
            "quality_options": '{"half_life_days": null}',
        },
    ],
)
def test_the_site_shows_what_an_applied_trial_promised(site, client, rules):
    sancho = factories.member("sancho")
    earn(sancho, site.raters[0], ages=[0, 0])
    reject(sancho, site.raters[0])
    earn(sancho, site.raters[0], ages=[400])
    for voter in site.raters:
        rate(voter, site.second, 5)
    run_queued()
    stored.change(None, {"role_policy": {"min_approved_share": 0.9}})
    run_queued()
    scores = dict(Citation.objects.values_list("pk", "score"))
    roles = dict(Member.objects.values_list("pk", "role"))

    trial = tried(client, rules | {"role_policy-min_approved_share": "0.5"})
    assert "since this trial" not in client.get(trial.get_absolute_url()).text
    assert "now in force" in apply(client, trial).text
    run_queued()

    [promotion] = trial.outcome["role_changes"]
    assert dict(Member.objects.values_list("pk", "role")) == roles | {sancho.pk: "collaborator"}
    assert (promotion["member"], promotion["after"]) == (sancho.pk, "collaborator")
    assert Member.objects.get(pk=sancho.pk).standing == pytest.approx(promotion["points"])
    promised = {move["citation_id"]: move["after"] for move in trial.outcome["moves"]}
    assert promised or "quality" not in rules
    assert dict(Citation.objects.values_list("pk", "score")) == scores | promised
    assert configuration.role_policy() == RolePolicy(min_approved_share=0.5)
    assert "These are the rules in force." in client.get(trial.get_absolute_url()).text


def test_a_moderator_is_told_whom_to_ask(owner, moderator, client_for):
    client = client_for(moderator)
    trial = tried(client, {"quality": "average"})
    page = client.get(trial.get_absolute_url()).text
    assert "Ask: benengeli." in page
    assert reverse("apply_trial", args=[trial.pk]) not in page
    answer = client.get(reverse("api:trial", args=[trial.pk])).json()
    assert "Ask: benengeli." in answer["prospect"]["obstacle"]


def test_a_trial_says_what_has_moved_since(site, client):
    trial = tried(client, {"quality": "average"})
    rate(site.raters[2], site.second, 1)
    assert "members have changed since" in client.get(trial.get_absolute_url()).text
    stored.change(None, {"standing": "ladder"})
    assert "rules have been changed since" in apply(client, trial).text
    assert site_settings.quality == "arm"
    assert 'name="overwrite"' in client.get(trial.get_absolute_url()).text
    assert "members have changed since" in apply(client, trial, overwrite=1).text
    assert (site_settings.standing, site_settings.quality) == ("cibo", "average")


def test_what_the_environment_pins_can_be_tried_but_not_applied(site, client, monkeypatch):
    monkeypatch.setenv("ESCRUTINIO_QUALITY", "arm")
    assert client.get(MANAGE).context["form"].fields["quality"].disabled
    trial = tried(client, {"quality": "average", "standing": "ladder"})
    assert trial.outcome["moves"]
    assert "sets ESCRUTINIO_QUALITY" in client.get(trial.get_absolute_url()).text
    assert "sets ESCRUTINIO_QUALITY" in apply(client, trial).text
    assert not stored.history().exists()
    assert "now in force" in apply(client, tried(client, {"standing": "ladder"})).text


def test_a_trial_can_take_away_what_the_site_has_set(client):
    stored.change(None, {"backends": {"arm": {"IMPROVEMENTS": ["aging"]}}})
    trial = tried(client, {"backends-arm-step-aging": "", "role_policy-keep_share": "0.5"})
    assert client.get(trial.get_absolute_url()).context["changed_fields"] == [
        ("arm: Let old evidence fade", "Step 1", "Not used"),
        ("Share of the points needed to keep a role", "0.9", "0.5"),
    ]
    apply(client, trial)
    assert site_settings.backends == {}


def test_the_api_tries_and_applies(client):
    recompute()
    url = reverse("api:new_trial")
    rules = {
        "standing": "cibo",
        "quality": "average",
        "backends": {"average": {"IMPROVEMENTS": ["aging"]}},
        "role_policy": {"keep_share": 0.5},
    }
    wrong = {"backends": {"arm": {"BACKEND": "a.B"}}, "role_policy": {"keep_share": 2}}
    assert client.post(url, rules | wrong, JSON).json()["errors"].keys() == wrong.keys()
    applying = client.post(url, rules, JSON)["Location"] + "apply/"
    assert client.post(applying, {}, JSON).status_code == 409
    run_queued()
    assert client.post(applying, {}, JSON).json()["changes"].keys() == rules.keys() - {"standing"}
    run_queued()
    shown = client.get(reverse("api:rules")).json()
    assert shown["scoring"]["quality_improvements"][0]["name"] == "aging"
    assert shown["roles"]["keep_share"] == 0.5


def test_the_history_words_the_rules(client, owner):
    entry = {
        "OPTIONS": {"min_opinions": 3},
        "IMPROVEMENTS": [{"NAME": "aging", "OPTIONS": {"limit_days": None}}],
    }
    policy = {"confirm_moderators": True}
    stored.change(owner, {"backends": {"arm": entry}, "quality": "beta", "role_policy": policy})
    [change] = client.get(reverse("settings_history")).context["changes"]
    after = {label: value for label, _before, value in change.rows}
    assert after["How works are scored"] == "beta · good news against bad"
    assert after["Options of the scoring methods"] == (
        "arm · Ratings needed for a score: 3; "
        "arm · Step 1: Let old evidence fade (Days until evidence expires: Not set)"
    )
    assert after["How roles are earned"] == (
        f"{RulesForm()['role_policy-confirm_moderators'].label}: Yes"
    )


@pytest.mark.parametrize(("quality", "is_warned"), [("beta", True), ("calibrated", False)])
def test_a_trial_warns_of_the_scores_that_would_go(site, client, quality, is_warned):
    trial = tried(client, {"standing": "cibo", "quality": quality})
    page = client.get(trial.get_absolute_url()).text
    assert ("would lose their scores" in page) is is_warned
