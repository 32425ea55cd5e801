"""Trying other backends or options on the live site, without changing it."""

import json
from dataclasses import replace
from http import HTTPStatus
from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from escrutinio.deprecation import keep_old_names
from escrutinio.site_settings import DECLARED
from moderation import permissions
from moderation.api.base import ForOwners
from moderation.api.deciding.base import ForModerators
from moderation.api.serializers import MemberSerializer
from moderation.models import Role
from reputation import configuration
from reputation.api.rankings import ScoredWorkSerializer
from reputation.engine.policy import RolePolicy
from reputation.models import Trial
from reputation.rules.forms import problem_of
from reputation.trials import applying, services
from reputation.trials.forms import TrialForm

TAGS = ["rules"]
OPTIONS = "Only those that should differ from what this site has set."


class RoleChangeSerializer(serializers.Serializer):
    member = MemberSerializer()
    before = serializers.ChoiceField(Role.choices)
    after = serializers.ChoiceField(Role.choices)
    points = serializers.FloatField()


class ScoreMoveSerializer(serializers.Serializer):
    work = ScoredWorkSerializer()
    before = serializers.FloatField(allow_null=True)
    after = serializers.FloatField(allow_null=True)


class TrialOutcomeSerializer(serializers.Serializer):
    """What a trial's rules would change.

    The counts are whole. The lists hold only the first of each.
    """

    role_change_count = serializers.IntegerField()
    role_changes = RoleChangeSerializer(many=True)
    move_count = serializers.IntegerField()
    moves = ScoreMoveSerializer(many=True)


class TrialProspectSerializer(serializers.Serializer):
    """What applying a trial comes to."""

    changes = serializers.DictField(help_text="The new value of each setting that changes.")
    obstacle = serializers.CharField(help_text="Why you cannot apply it, or empty.")
    settings_have_moved = serializers.BooleanField(help_text="Since the trial ran.")
    data_has_moved = serializers.BooleanField(help_text="Since the trial ran.")
    warnings = serializers.ListField(child=serializers.CharField())


class TrialApplicationSerializer(serializers.Serializer):
    overwrite = serializers.BooleanField(
        default=False, help_text="Apply it even if the site's rules have changed since it ran."
    )


class TrialSerializer(serializers.Serializer):
    id = serializers.IntegerField(read_only=True)
    created_at = serializers.DateTimeField(read_only=True)
    standing = serializers.CharField(help_text="The backend for points and roles.")
    standing_options = serializers.DictField(default=dict, help_text=OPTIONS)
    quality = serializers.CharField(help_text="The backend for scores.")
    quality_options = serializers.DictField(default=dict, help_text=OPTIONS)
    backends = serializers.DictField(
        default=dict,
        help_text="By alias, entries with OPTIONS and IMPROVEMENTS that replace this site's.",
    )
    role_policy = serializers.DictField(default=dict, help_text=OPTIONS)
    prospect = serializers.SerializerMethodField(help_text="What applying it would come to.")
    outcome = serializers.SerializerMethodField(help_text="Null until it has run, or if it failed.")
    error = serializers.CharField(read_only=True, help_text="Why it failed, if it did.")

    def validate_backends(self, entries: dict[str, Any]) -> dict[str, Any]:
        try:
            DECLARED["backends"].parse(json.dumps(entries, ensure_ascii=False, allow_nan=False))
        except ValueError as error:
            raise serializers.ValidationError(str(error)) from error
        if unknown := entries.keys() - set(configuration.aliases()):
            raise serializers.ValidationError(problem_of(configuration.backend, min(unknown)))
        if problem := problem_of(configuration.check_backends, entries):
            raise serializers.ValidationError(problem)
        return entries

    def validate_role_policy(self, options: dict[str, Any]) -> dict[str, Any]:
        if problem := problem_of(RolePolicy.parse, options):
            raise serializers.ValidationError(problem)
        return options

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        options = {name: json.dumps(attrs[name]) for name in attrs if name.endswith("_options")}
        form = TrialForm(attrs | options, initial={"backends": attrs["backends"]})
        if not form.is_valid():
            raise serializers.ValidationError(
                {name: [str(each) for each in found] for name, found in form.errors.items()}
            )
        return attrs

    @extend_schema_field(TrialProspectSerializer)
    def get_prospect(self, trial: Trial) -> dict[str, Any]:
        found = applying.prospect(trial)
        if not (found.obstacle or permissions.can_manage_site(self.context["request"].user)):
            found = replace(found, obstacle=applying.whom_to_ask())
        return TrialProspectSerializer(found).data

    @extend_schema_field(TrialOutcomeSerializer(allow_null=True))
    def get_outcome(self, trial: Trial) -> dict[str, Any] | None:
        if not trial.outcome:
            return None
        listed = {
            "role_changes": services.role_changes(trial.outcome),
            "moves": services.moves(trial.outcome),
        }
        return TrialOutcomeSerializer(trial.outcome | listed, context=self.context).data


class Start(ForModerators):
    readers = writers = services.can_try_rules
    serializer_class = TrialSerializer

    @extend_schema("start_trial", responses={202: TrialSerializer}, tags=TAGS)
    def post(self, request: Request) -> Response:
        """Have a job work out what other rules would do. Follow Location for the outcome."""
        trial = services.start(self.member, Trial(**self.body(TrialSerializer)))
        response = self.answer(trial, HTTPStatus.ACCEPTED)
        response["Location"] = request.build_absolute_uri(reverse("api:trial", args=[trial.pk]))
        return response


class OneTrial(ForModerators):
    readers = writers = services.can_try_rules
    serializer_class = TrialSerializer

    @extend_schema("get_trial", tags=TAGS)
    def get(self, request: Request, pk: int) -> Response:
        """A trial, with its outcome once it has one."""
        return self.answer(services.with_failure(get_object_or_404(Trial, pk=pk)))


class ApplyTrial(ForOwners):
    serializer_class = TrialProspectSerializer

    @extend_schema("apply_trial", request=TrialApplicationSerializer, tags=TAGS)
    def post(self, request: Request, pk: int) -> Response:
        """Make a finished trial's rules the site's own. A job then recomputes scores and roles."""
        trial = get_object_or_404(Trial, pk=pk)
        return self.answer(
            applying.apply(self.member, trial, **self.body(TrialApplicationSerializer))
        )


keep_old_names(__name__, Detail="OneTrial")
