from django.urls import path

from moderation.members import views
from moderation.members.forms import SignupRuleForm
from moderation.site.views import settings_page

urlpatterns = [
    path("manage/members/", views.index, name="manage_members"),
    path("manage/members/<int:pk>/role/", views.appoint, name="appoint"),
    path("manage/sign-up/", settings_page, {"form_class": SignupRuleForm}, name="manage_signup"),
]
