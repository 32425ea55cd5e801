from urllib.parse import quote

from django import template
from django.conf import settings
from django.utils.html import format_html

register = template.Library()


@register.simple_tag
def mail_goes_to_console() -> bool:
    return settings.EMAIL_BACKEND == "django.core.mail.backends.console.EmailBackend"


@register.simple_tag
def orcid_is_offered() -> bool:
    return "orcid" in settings.SOCIALACCOUNT_PROVIDERS


@register.filter
def orcid_link(orcid: str) -> str:
    host = settings.SOCIALACCOUNT_PROVIDERS.get("orcid", {}).get("BASE_DOMAIN", "orcid.org")
    return format_html('<a href="https://{}/{}" dir="ltr">{}</a>', host, quote(orcid, ""), orcid)
