"""The owners' checklist, and the state of jobs, mail and backups."""

from http import HTTPStatus

from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from escrutinio.backup import keeping
from escrutinio.models import Backup
from moderation.api.base import ForOwners
from moderation.checklist import steps
from moderation.checklist.steps import StepState
from moderation.status import backups, jobs, mail


class StepStateSerializer(serializers.Serializer):
    state = serializers.ChoiceField(steps.STATES)


class StepSerializer(StepStateSerializer):
    name = serializers.CharField(source="step.name")
    title = serializers.CharField(source="step.title")
    path = serializers.CharField(source="step.url", help_text="The page where it is done.")


class ChecklistSerializer(serializers.Serializer):
    steps = StepSerializer(many=True, source="items")


class JobsStatusSerializer(serializers.Serializer):
    pace = serializers.ChoiceField([each.value for each in jobs.Pace])
    running = serializers.IntegerField()
    waiting = serializers.IntegerField(help_text="How many could start now.")
    waiting_since = serializers.DateTimeField(allow_null=True)
    retrying = serializers.IntegerField()
    failed = serializers.IntegerField()
    is_redis_down = serializers.BooleanField()


class MailStatusSerializer(serializers.Serializer):
    is_set_up = serializers.BooleanField(help_text="False while mail is only printed.")
    sender = serializers.CharField()
    tested_at = serializers.DateTimeField(allow_null=True)
    waiting = serializers.IntegerField()
    delayed_by = serializers.CharField(allow_blank=True)
    failed = serializers.IntegerField()


class MailTestSerializer(serializers.Serializer):
    is_sent = serializers.BooleanField(help_text="Whether a mail server took it.")
    detail = serializers.CharField()


class BackupSerializer(serializers.ModelSerializer):
    class Meta:
        model = Backup
        fields = read_only_fields = ["id", "origin", "made_at", "file", "size"]


class BackupStatusSerializer(serializers.Serializer):
    last = BackupSerializer(allow_null=True)
    is_missing = serializers.BooleanField(help_text="Whether the last one's file has gone.")
    is_under_way = serializers.BooleanField()
    failed_at = serializers.DateTimeField(allow_null=True)
    failure = serializers.CharField(allow_blank=True)
    every = serializers.CharField()


class SiteStatusSerializer(serializers.Serializer):
    jobs = JobsStatusSerializer()
    mail = MailStatusSerializer()
    backups = BackupStatusSerializer()


class FailedJobSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    task = serializers.CharField()
    purpose = serializers.CharField()
    given_up_at = serializers.DateTimeField(allow_null=True)
    reason = serializers.CharField(allow_blank=True)


@extend_schema(tags=["Status"])
class _StatusEndpoint(ForOwners):
    pass


class Checklist(_StatusEndpoint):
    serializer_class = ChecklistSerializer

    @extend_schema(operation_id="get_checklist", summary="The steps of setting the site up")
    def get(self, request: Request) -> Response:
        return self.answer(steps.checklist())


class ChecklistStep(_StatusEndpoint):
    serializer_class = ChecklistSerializer

    @extend_schema(operation_id="mark_step", request=StepStateSerializer, summary="Mark a step")
    def put(self, request: Request, name: str) -> Response:
        """Set it aside or take it up again. Only `rules` takes `done`, to keep the defaults."""
        if name not in steps.registry:
            raise Http404
        steps.mark(steps.registry[name], StepState(self.body(StepStateSerializer)["state"]))
        return self.answer(steps.checklist())


class SiteStatus(_StatusEndpoint):
    serializer_class = SiteStatusSerializer

    @extend_schema(operation_id="get_status", summary="The state of jobs, mail and backups")
    def get(self, request: Request) -> Response:
        return self.answer(
            {"jobs": jobs.status(), "mail": mail.status(), "backups": backups.status()}
        )


class FailedJobs(_StatusEndpoint):
    serializer_class = FailedJobSerializer

    @extend_schema(
        operation_id="list_failed_jobs",
        responses=FailedJobSerializer(many=True),
        summary="The jobs that were given up",
    )
    def get(self, request: Request) -> Response:
        return self.page_of(jobs.failed(), lambda page: map(jobs.Failure.of, page))


class FailedJob(_StatusEndpoint):
    @extend_schema(operation_id="dismiss_job", responses={204: None}, summary="Dismiss a job")
    def delete(self, request: Request, pk: int) -> Response:
        jobs.dismiss(pk)
        return self.done()


class JobRetry(_StatusEndpoint):
    @extend_schema(
        operation_id="retry_job", request=None, responses={204: None}, summary="Try a job again"
    )
    def post(self, request: Request, pk: int) -> Response:
        jobs.retry(pk)
        return self.done()


class MailTest(_StatusEndpoint):
    serializer_class = MailTestSerializer
    asks_an_outside_service = True

    @extend_schema(operation_id="send_test_mail", request=None, summary="Send yourself a test mail")
    def post(self, request: Request) -> Response:
        return self.answer(mail.send_test(self.member))


class Backups(_StatusEndpoint):
    serializer_class = BackupSerializer

    @extend_schema(
        operation_id="list_backups",
        responses=BackupSerializer(many=True),
        summary="The backups kept on the server",
    )
    def get(self, request: Request) -> Response:
        """They are downloaded only from the pages, which ask for your password again."""
        return self.page_of(keeping.kept())

    @extend_schema(
        operation_id="request_backup",
        request=None,
        responses={202: BackupStatusSerializer},
        summary="Back up now",
    )
    def post(self, request: Request) -> Response:
        backups.request()
        return Response(BackupStatusSerializer(backups.status()).data, HTTPStatus.ACCEPTED)


class KeptBackup(_StatusEndpoint):
    @extend_schema(operation_id="delete_backup", responses={204: None}, summary="Delete a backup")
    def delete(self, request: Request, pk: int) -> Response:
        backups.delete(self.member, get_object_or_404(keeping.kept(), pk=pk))
        return self.done()
