"""The options of the apps above this one."""

from escrutinio.environment import (
    MAX_FOOTER_LENGTH,
    MAX_INTRODUCTION_LENGTH,
    colour,
    contact,
    image_digest,
    language_codes,
    mail_domains,
    one_of,
    read,
    read_options,
    read_switch,
    sender,
    subject_ids,
    texts_by_language,
    web_address,
    whole_number,
)
from escrutinio.settings.accounts import DEFAULT_FROM_EMAIL
from escrutinio.settings.base import env

# Machine translation of reviews. With neither service set, the site does not offer it.
LIBRETRANSLATE_URL = read("ESCRUTINIO_LIBRETRANSLATE_URL", web_address, "")
LIBRETRANSLATE_KEY = env.str("ESCRUTINIO_LIBRETRANSLATE_KEY", "")
GOOGLE_TRANSLATE_KEY = env.str("ESCRUTINIO_GOOGLE_TRANSLATE_KEY", "")
GOOGLE_TRANSLATE_URL = "https://translation.googleapis.com/language/translate/v2"

# Registries of DOIs, ISBNs and arXiv ids

LOOKUPS = read_switch("ESCRUTINIO_LOOKUPS", default=True)
LOOKUP_CONTACT = read("ESCRUTINIO_LOOKUP_CONTACT", sender, DEFAULT_FROM_EMAIL)
LOOKUP_URLS = {
    "doi": read("ESCRUTINIO_DOI_URL", web_address, "https://doi.org"),
    "isbn": read("ESCRUTINIO_OPEN_LIBRARY_URL", web_address, "https://openlibrary.org"),
    "arxiv": read("ESCRUTINIO_ARXIV_URL", web_address, "https://export.arxiv.org"),
}

# Citation styles

DEFAULT_CITATION_STYLE = read(
    "ESCRUTINIO_DEFAULT_CITATION_STYLE", str, "modern-language-association"
)
# Those that are offered without a search, each with its short label.
CITATION_STYLES = read_options("ESCRUTINIO_CITATION_STYLES") or {
    "modern-language-association": "MLA",
    "chicago-notes-bibliography": "Chicago",
    "apa": "APA",
}

# Moderation

MODERATION_POLICY = read("ESCRUTINIO_APPROVAL_POLICY", one_of("quorum", "jury"), "quorum")
MODERATION_MAX_QUORUM = read("ESCRUTINIO_MAX_QUORUM", whole_number(1, 1_000_000), 5)
MODERATION_LIMITS = read_options("ESCRUTINIO_LIMITS")
MODERATION_IS_BLIND = read_switch("ESCRUTINIO_BLIND_MODERATION", default=False)

# The site

# Codes from among LANGUAGES. With none, all of those are offered.
OFFERED_LANGUAGES: list[str] = read("ESCRUTINIO_LANGUAGES", language_codes, [])
FEATURE_RATINGS = read_switch("ESCRUTINIO_RATINGS", default=True)
FEATURE_REVIEWS = read_switch("ESCRUTINIO_REVIEWS", default=True)
FEATURE_GROUPS = read_switch("ESCRUTINIO_GROUPS", default=True)
FEATURE_RANKINGS = read_switch("ESCRUTINIO_RANKINGS", default=True)
SIGNUP_POLICY = read("ESCRUTINIO_SIGNUP", one_of("anyone", "domains", "invitation"), "anyone")
SIGNUP_DOMAINS: list[str] = read("ESCRUTINIO_SIGNUP_DOMAINS", mail_domains, [])
CONTENT_LICENCE = read("ESCRUTINIO_LICENCE", str, "")
BACKUP_EVERY = read("ESCRUTINIO_BACKUP_EVERY", one_of("never", "daily", "weekly"), "never")
BACKUPS_KEPT = read("ESCRUTINIO_BACKUPS_KEPT", whole_number(1, 1000), 7)
# How long a command may go without noticing that a setting was changed on the site.
STORED_SETTINGS_SECONDS: float = 1

# The site's identity

SITE_ACCENT = read("ESCRUTINIO_ACCENT", colour, "")
SITE_LOGO = read("ESCRUTINIO_LOGO", image_digest, "")
SITE_LOGO_HAS_NAME = read_switch("ESCRUTINIO_LOGO_HAS_NAME", default=False)
SITE_FAVICON = read("ESCRUTINIO_FAVICON", image_digest, "")
SITE_CONTACT = read("ESCRUTINIO_CONTACT", contact, "")
SITE_INTRODUCTION: dict[str, str] = read(
    "ESCRUTINIO_INTRODUCTION", texts_by_language(MAX_INTRODUCTION_LENGTH), {}
)
SITE_FOOTER: dict[str, str] = read("ESCRUTINIO_FOOTER", texts_by_language(MAX_FOOTER_LENGTH), {})
SITE_FEATURED_SUBJECTS: list[int] = read("ESCRUTINIO_FEATURED_SUBJECTS", subject_ids, [])

# Reputation

# An installed backend needs an entry only for options, improvements or a second alias.
REPUTATION_BACKENDS = read_options("ESCRUTINIO_BACKENDS")
REPUTATION_STANDING = read("ESCRUTINIO_STANDING", str, "cibo")
REPUTATION_QUALITY = read("ESCRUTINIO_QUALITY", str, "arm")
REPUTATION_ROLE_POLICY = read_options("ESCRUTINIO_ROLE_POLICY")
REPUTATION_VERIFIED_DOMAINS: list[str] = read("ESCRUTINIO_VERIFIED_DOMAINS", mail_domains, [])
