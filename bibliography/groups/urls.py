from django.urls import include, path

from bibliography.groups.views import groups, members, works
from escrutinio.switches import GROUPS

within_a_group = [
    path("", groups.detail, name="group"),
    path("edit/", groups.edit, name="edit_group"),
    path("delete/", groups.delete, name="delete_group"),
    path("take-down/", groups.take_down, name="take_down_group"),
    path("join/", members.join, name="join_group"),
    path("leave/", members.leave, name="leave_group"),
    path("invite/", members.invite, name="invite_to_group"),
    path("members/", members.index, name="group_members"),
    path("members/<int:member_pk>/approve/", members.approve, name="approve_group_member"),
    path("members/<int:member_pk>/make-owner/", members.make_owner, name="make_group_owner"),
    path("members/<int:member_pk>/remove/", members.remove, name="remove_group_member"),
    path("export/", works.export, name="export_group"),
    path("works/<int:citation_pk>/note/", works.annotate, name="group_entry_note"),
    path("works/<int:citation_pk>/remove/", works.remove, name="remove_group_entry"),
]

urlpatterns = GROUPS.routes(
    path("groups/", groups.index, name="groups"),
    path("groups/new/", groups.create, name="create_group"),
    path("groups/<uuid:pk>/", include(within_a_group)),
    path("citations/<int:citation_pk>/add-to-group/", works.add, name="add_to_group"),
)
