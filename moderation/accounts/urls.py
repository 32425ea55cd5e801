from allauth.socialaccount.providers.orcid.views import oauth2_callback
from django.urls import path

from escrutinio.costly import lanes
from moderation.accounts.views import data, members

urlpatterns = [
    path("accounts/profile/", members.edit_profile, name="edit_profile"),
    path("accounts/username/", members.choose_username, name="choose_username"),
    path("accounts/data/", data.overview, name="account_data"),
    path("accounts/data/download/", data.download, name="download_account_data"),
    path("accounts/delete/", data.delete, name="delete_account"),
    path("accounts/first/<token>/", members.create_first_moderator, name="first_moderator"),
    path("accounts/demo/<token>/", members.demo_sign_in, name="demo_sign_in"),
    # It waits for ORCID. This route comes before allauth's own.
    path(
        "accounts/orcid/login/callback/",
        lanes.thread_for("outside")(oauth2_callback),
        name="orcid_callback",
    ),
]
