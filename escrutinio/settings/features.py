"""The options of the apps above this one."""

from escrutinio.environment import read, read_options, url_with_scheme
from escrutinio.settings.accounts import DEFAULT_FROM_EMAIL
from escrutinio.settings.base import env

# Machine translation of reviews. With neither service set, the site does not offer it.
LIBRETRANSLATE_URL = read(
    "ESCRUTINIO_LIBRETRANSLATE_URL", url_with_scheme(str, "http", "https"), ""
)
LIBRETRANSLATE_KEY = env.str("ESCRUTINIO_LIBRETRANSLATE_KEY", "")
GOOGLE_TRANSLATE_KEY = env.str("ESCRUTINIO_GOOGLE_TRANSLATE_KEY", "")
GOOGLE_TRANSLATE_URL = "https://translation.googleapis.com/language/translate/v2"

# Registries of DOIs, ISBNs and arXiv ids

LOOKUPS = env.bool("ESCRUTINIO_LOOKUPS", True)
LOOKUP_CONTACT = env.str("ESCRUTINIO_LOOKUP_CONTACT", "") or DEFAULT_FROM_EMAIL
_web_address = url_with_scheme(str, "http", "https")
LOOKUP_URLS = {
    "doi": read("ESCRUTINIO_DOI_URL", _web_address, "https://doi.org"),
    "isbn": read("ESCRUTINIO_OPEN_LIBRARY_URL", _web_address, "https://openlibrary.org"),
    "arxiv": read("ESCRUTINIO_ARXIV_URL", _web_address, "https://export.arxiv.org"),
}

# Moderation

MODERATION_POLICY = env.str("ESCRUTINIO_APPROVAL_POLICY", "quorum")
MODERATION_MAX_QUORUM = read("ESCRUTINIO_MAX_QUORUM", int, 5)
MODERATION_LIMITS = read_options("ESCRUTINIO_LIMITS")

# Reputation

# An installed backend needs an entry only for options, improvements or a second alias.
REPUTATION_BACKENDS = read_options("ESCRUTINIO_BACKENDS")
REPUTATION_STANDING = env.str("ESCRUTINIO_STANDING", "cibo")
REPUTATION_QUALITY = env.str("ESCRUTINIO_QUALITY", "arm")
REPUTATION_ROLE_POLICY = read_options("ESCRUTINIO_ROLE_POLICY")
REPUTATION_VERIFIED_DOMAINS = env.list("ESCRUTINIO_VERIFIED_DOMAINS", default=[])
