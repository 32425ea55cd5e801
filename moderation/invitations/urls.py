from django.urls import path

from moderation.invitations import views

urlpatterns = [
    path("manage/invitations/", views.index, name="invitations"),
    path("manage/invitations/<int:pk>/send/", views.send_again, name="send_invitation_again"),
    path("manage/invitations/<int:pk>/revoke/", views.revoke, name="revoke_invitation"),
    path("accounts/invitation/<secret>/", views.answer, name="invitation"),
]
