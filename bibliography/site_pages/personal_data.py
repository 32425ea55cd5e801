"""The versions of pages that an owner wrote. They are the site's, and stay."""

from moderation.accounts.data_tables import PersonalData
from moderation.accounts.personal_data import register

register(
    PersonalData(
        "page_versions",
        "bibliography.PageVersion",
        "author",
        ("page__slug", "language", "title", "text", "created_at"),
        erase=False,
    )
)
