from moderation.site import settings
from tests.routes.table import OWNERS, get, post


def change(world):
    return settings.change(None, {"max_quorum": 2}) or settings.history().first()


def some_history(world):
    change(world)
    return ()


ROUTES = [
    get("manage", OWNERS),
    get("manage_moderation", OWNERS),
    post("manage_moderation", OWNERS, data={"approval_policy": "jury", "max_quorum": 3}),
    get("manage_limits", OWNERS),
    post("manage_limits", OWNERS, data={"api_anonymous": 10**6, "api_member": 10**6}),
    get("manage_languages", OWNERS),
    post("manage_languages", OWNERS, data={"languages": "es", "default_language": "es"}),
    get("manage_citation_styles", OWNERS, query="?q=harvard"),
    post(
        "manage_citation_styles",
        OWNERS,
        data={"citation_styles": "apa", "default_citation_style": "apa"},
    ),
    get("manage_lookups", OWNERS),
    post("manage_lookups", OWNERS, data={"lookup_contact": "editors@example.org"}),
    get("settings_history", OWNERS, some_history),
    post("revert_settings", OWNERS, change),
    get("api:site_settings", OWNERS),
    post("api:site_settings", OWNERS, data={"values": {"max_quorum": 3}}),
    get("api:settings_changes", OWNERS, some_history),
    post("api:revert_settings", OWNERS, change, {"overwrite": False}),
]
