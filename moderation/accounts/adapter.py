from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from allauth.mfa.adapter import DefaultMFAAdapter
from django.conf import settings
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils import translation
from django.utils.translation import gettext as _

from escrutinio.i18n.negotiation import if_offered
from escrutinio.mail import site_name
from escrutinio.site_settings import site_settings
from moderation.accounts import signup
from moderation.models import Member


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return signup.is_open()

    def clean_username(self, username: str, shallow: bool = False) -> str:
        # Browsers resolve "." and ".." away, so that member's page could never be reached.
        if not any(character.isalnum() for character in username):
            raise ValidationError(_("A username needs at least one letter or digit."))
        return str(super().clean_username(username, shallow))

    def clean_password(self, password: str, user: Member | None = None) -> str:
        if user is not None and user.is_demo:
            raise ValidationError(_("A demo account cannot have a password."))
        return str(super().clean_password(password, user))

    def format_email_subject(self, subject: str) -> str:
        return f"[{site_name()}] {subject}"

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        host = self.request.get_host()
        if settings.SITE_URL.startswith("https://"):
            # Whoever asks for the mail chooses the request's host and port, and so where a link
            # would take its secret. A private site may have no one address that works for all.
            asked, host = f"//{host}/", urlsplit(settings.SITE_URL).netloc
            links = {name: url for name, url in context.items() if name.endswith("_url")}
            moved = {name: url.replace(asked, f"//{host}/", 1) for name, url in links.items()}
            context = context | moved
        site = {"name": site_name(), "domain": host}
        reader = context.get("user") or Member.objects.filter(email__iexact=email).first()
        language = if_offered(getattr(reader, "language", "")) or translation.get_language()
        with translation.override(language):
            super().send_mail(template_prefix, email, {**context, "current_site": site})

    def pre_login(self, request: HttpRequest, user: Member, **options: Any) -> Any:
        """Give an account that has no language the one chosen before signing up or in."""
        chosen = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, "")
        if not user.language and chosen in dict(site_settings.languages):
            user.language = chosen
            user.save(update_fields=["language"])
        return super().pre_login(request, user, **options)

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: str) -> str:
        """Count failed sign-ins by the name typed.

        The key leaves out the request's host, which a guesser can vary. It is not by member: one
        count would tell whose an email address is.
        """
        return credentials.get("email", credentials.get("username", "")).lower()


class TwoFactorAdapter(DefaultMFAAdapter):  # type: ignore[misc]
    def get_totp_issuer(self) -> str:
        # Authenticator apps take a colon for the end of the issuer's name.
        return site_name().replace(":", "")
