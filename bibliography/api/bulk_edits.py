"""Drafting, applying and undoing an edit of many works."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from bibliography.api.base import ModeratorsResource
from bibliography.api.serializers import id_field, optional_text
from bibliography.bulk_edits import drafting, operations, previews, services
from bibliography.bulk_edits.drafting import EditAction
from bibliography.formats.records import MAX_LONG_TEXT
from bibliography.models import BulkEdit
from bibliography.models.bulk_edits import Outcome, SkipCause, Stage
from bibliography.search import selection
from bibliography.search.criteria import Criteria
from moderation.api.serializers import MemberSerializer
from moderation.permissions import can_moderate


def _typed(help_text: str) -> serializers.CharField:
    return serializers.CharField(
        max_length=MAX_LONG_TEXT,
        allow_blank=True,
        trim_whitespace=False,
        default="",
        help_text=help_text,
    )


class NewBulkEditSerializer(serializers.Serializer):
    where = serializers.CharField(
        required=False,
        allow_blank=True,
        help_text="A search's address after the `?`. Empty means every work.",
    )
    works = serializers.ListField(
        child=id_field(),
        required=False,
        max_length=selection.MAX_SELECTED,
        help_text="Works' ids, instead of `where`.",
    )
    action = serializers.ChoiceField(EditAction.choices)
    field = _typed("For `set`, `clear` and `replace`: `type`, a CSL variable or `custom/NAME`.")
    value = _typed("For `set`.")
    old = _typed("For `replace`: the text to find.")
    new = _typed("For `replace`. After a pattern, `$1` stands for its first group.")
    is_pattern = serializers.BooleanField(default=False, help_text="`old` is in RE2's syntax.")
    ignore_case = serializers.BooleanField(default=False)
    subjects = serializers.ListField(
        child=id_field(), default=list, max_length=operations.MAX_LISTED
    )
    tags = serializers.ListField(
        child=serializers.CharField(), default=list, max_length=operations.MAX_LISTED
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("where" in attrs) == ("works" in attrs):
            raise serializers.ValidationError(_("Give either “where” or “works”."))
        return attrs


class BulkEditReasonSerializer(serializers.Serializer):
    reason = optional_text()


class BulkEditCountsSerializer(serializers.Serializer):
    """Those from `unseen` to `changed` add up to `matched`."""

    matched = serializers.IntegerField()
    unseen = serializers.IntegerField(help_text="Not examined yet.")
    planned = serializers.IntegerField(help_text="Waiting to be changed.")
    unchanged = serializers.IntegerField(help_text="They need no change.")
    skipped = serializers.IntegerField()
    changed = serializers.IntegerField(help_text="With those that were restored since.")
    restored = serializers.IntegerField()
    not_restored = serializers.IntegerField(help_text="Skipped by the undo.")
    percent = serializers.IntegerField(help_text="How far the present stage has come.")


class ListedBulkEditSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    url = serializers.SerializerMethodField(help_text="Its page.")
    stage = serializers.ChoiceField(Stage.choices)
    is_busy = serializers.BooleanField(help_text="A job is at work on it. Ask again shortly.")
    stop_cause = serializers.CharField(source="get_stop_cause_display")
    description = serializers.SerializerMethodField()
    operation = serializers.DictField()
    where = serializers.CharField(help_text="The search that chose the works, if one did.")
    editor = MemberSerializer(allow_null=True, help_text="Null for the operator.")
    reason = serializers.CharField()
    created_at = serializers.DateTimeField()
    started_at = serializers.DateTimeField(allow_null=True)
    undone_by = MemberSerializer(allow_null=True)
    undo_reason = serializers.CharField()
    undone_at = serializers.DateTimeField(allow_null=True)
    matched = serializers.IntegerField()
    changed = serializers.IntegerField()
    restored = serializers.IntegerField()

    def get_url(self, edit: BulkEdit) -> str:
        return str(self.context["request"].build_absolute_uri(edit.get_absolute_url()))

    def get_description(self, edit: BulkEdit) -> str:
        return operations.of(edit).describe()


class BulkEditSerializer(ListedBulkEditSerializer):
    counts = serializers.SerializerMethodField()

    @extend_schema_field(BulkEditCountsSerializer)
    def get_counts(self, edit: BulkEdit) -> dict[str, int]:
        return BulkEditCountsSerializer(services.counts(edit)).data


class FieldDifferenceSerializer(serializers.Serializer):
    field = serializers.CharField()
    name = serializers.CharField(source="label")
    old = serializers.CharField()
    new = serializers.CharField()


class BulkEditDifferenceSerializer(serializers.Serializer):
    citation = serializers.IntegerField(source="work.pk")
    title = serializers.CharField(source="work")
    outcome = serializers.ChoiceField(Outcome.choices)
    changes = FieldDifferenceSerializer(source="rows", many=True)


class SkippedWorkSerializer(serializers.Serializer):
    citation = serializers.IntegerField(source="citation_id")
    title = serializers.CharField(source="citation")
    skip_cause = serializers.ChoiceField(SkipCause.choices)
    why = serializers.CharField(source="why_skipped")


class SkippedFilterSerializer(serializers.Serializer):
    by_undo = serializers.BooleanField(default=False, help_text="List what the undo skipped.")


@extend_schema(tags=["Bulk edits"])
class _BulkEditResource(ModeratorsResource):
    readers = can_moderate
    serializer_class: type[serializers.Serializer] = BulkEditSerializer

    def edit(self, pk: int) -> BulkEdit:
        return get_object_or_404(BulkEdit, pk=pk, matched__gt=0)


class BulkEdits(_BulkEditResource):
    def get_serializer_class(self) -> type[serializers.Serializer]:
        # Counting an edit's works takes a query, which a list would repeat.
        return BulkEditSerializer if self.request.method == "POST" else ListedBulkEditSerializer

    @extend_schema(operation_id="list_bulk_edits", responses=ListedBulkEditSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Bulk edits and their drafts, newest first."""
        edits = BulkEdit.objects.filter(matched__gt=0).select_related("editor", "undone_by")
        return self.page_of(edits.order_by("-pk"))

    @extend_schema(
        operation_id="prepare_bulk_edit",
        request=NewBulkEditSerializer,
        responses={201: BulkEditSerializer},
    )
    def post(self, request: Request) -> Response:
        """Draft an edit and begin its preview. No work changes until it is applied."""
        given = self.body(NewBulkEditSerializer)
        if "where" in given:
            criteria = services.criteria_at(given["where"])
        else:
            criteria = Criteria(work=tuple(w.pk for w in selection.selected_works(given["works"])))
        operation = drafting.operation_for(given["action"], given)
        return self.created(drafting.prepare_for_search(self.member, operation, criteria))


class OneBulkEdit(_BulkEditResource):
    @extend_schema(operation_id="get_bulk_edit")
    def get(self, request: Request, pk: int) -> Response:
        """One edit, with its stage and its counts."""
        return self.answer(self.edit(pk))

    @extend_schema(operation_id="discard_bulk_edit")
    def delete(self, request: Request, pk: int) -> Response:
        """Discard a draft. If it has been applied, the answer is 409."""
        services.discard(self.member, self.edit(pk))
        return self.done()


class BulkEditDifferences(_BulkEditResource):
    serializer_class = BulkEditDifferenceSerializer

    @extend_schema(
        operation_id="list_bulk_edit_differences", responses=BulkEditDifferenceSerializer(many=True)
    )
    def get(self, request: Request, pk: int) -> Response:
        """The works that a draft would change, or that an applied edit has changed, and how."""
        edit = self.edit(pk)
        items = previews.changed_items(edit)
        return self.page_of(items, lambda shown: previews.differences(edit, shown))


class BulkEditSkipped(_BulkEditResource):
    serializer_class = SkippedWorkSerializer

    @extend_schema(
        operation_id="list_bulk_edit_skipped",
        parameters=[SkippedFilterSerializer],
        responses=SkippedWorkSerializer(many=True),
    )
    def get(self, request: Request, pk: int) -> Response:
        """The works that were left as they are, and why."""
        asked = self.query(SkippedFilterSerializer)
        return self.page_of(services.skipped_items(self.edit(pk), **asked))


class ApplyBulkEdit(_BulkEditResource):
    @extend_schema(operation_id="apply_bulk_edit", request=BulkEditReasonSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Apply a draft, or resume an edit that was stopped. A large one goes on in a job."""
        edit, given = self.edit(pk), self.body(BulkEditReasonSerializer)
        return self.answer(services.start(self.member, edit, given["reason"]))


class StopBulkEdit(_BulkEditResource):
    @extend_schema(operation_id="stop_bulk_edit", request=None)
    def post(self, request: Request, pk: int) -> Response:
        """Halt a running edit or undo. What it has done stays."""
        return self.answer(services.stop(self.member, self.edit(pk)))


class UndoBulkEdit(_BulkEditResource):
    @extend_schema(operation_id="undo_bulk_edit", request=BulkEditReasonSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Take an edit back. A work that was edited since is skipped."""
        edit, given = self.edit(pk), self.body(BulkEditReasonSerializer)
        return self.answer(services.undo(self.member, edit, given["reason"]))
