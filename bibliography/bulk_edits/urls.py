from django.urls import path

from bibliography.bulk_edits.views import drafting, edits

urlpatterns = [
    path("bulk-edits/", edits.index, name="bulk_edits"),
    path("bulk-edits/new/", drafting.new, name="new_bulk_edit"),
    path("bulk-edits/new/ticked/", drafting.ticked, name="edit_ticked_works"),
    path("bulk-edits/new/subjects/", drafting.subjects, name="bulk_edit_subjects"),
    path("bulk-edits/<int:pk>/", edits.detail, name="bulk_edit"),
    path("bulk-edits/<int:pk>/change/", drafting.change, name="change_bulk_edit"),
    path("bulk-edits/<int:pk>/apply/", edits.apply, name="apply_bulk_edit"),
    path("bulk-edits/<int:pk>/stop/", edits.stop, name="stop_bulk_edit"),
    path("bulk-edits/<int:pk>/undo/", edits.undo, name="undo_bulk_edit"),
    path("bulk-edits/<int:pk>/discard/", edits.discard, name="discard_bulk_edit"),
]
