from bibliography.site_pages import reading, services
from tests.routes.table import EVERYONE, OWNERS, delete, get, patch, post, put

WORDS = {"title": "Editorial board", "text": "## Members\n\n| Name |\n|---|\n| Pero Pérez |"}
NEW = {"title": "Funding", "text": "None.", "language": "en", "placement": "footer"}


def page(world):
    if not reading.find("board"):
        services.create(None, "en", "Board", "To come.", slug="board", placement="menu")
        services.write(None, "board", "en", **WORDS)
        services.write(None, "board", "es", "Consejo", "El cura y el barbero.")
    return "board"


def text(world):
    return page(world), "es"


def first_version(world):
    return page(world), reading.history(reading.find("board")).last()


def something_listed(world):
    page(world)
    return ()


ROUTES = [
    get("site_page", EVERYONE, page),
    get("site_page", EVERYONE, lambda world: "privacy"),
    get("licence", EVERYONE),
    get("pages_sitemap", EVERYONE, something_listed),
    get("manage_licence", OWNERS),
    post("manage_licence", OWNERS, data={"licence": "CC0-1.0"}),
    get("manage_pages", OWNERS, something_listed),
    get("add_site_page", OWNERS),
    post("add_site_page", OWNERS, data=NEW),
    get("edit_site_page", OWNERS, text),
    post("edit_site_page", OWNERS, text, WORDS),
    post("remove_site_page_text", OWNERS, text),
    get("place_site_page", OWNERS, page),
    post("place_site_page", OWNERS, page, {"placement": "footer", "position": 5}),
    post("publish_site_page", OWNERS, page),
    post("remove_site_page", OWNERS, page),
    get("site_page_history", OWNERS, page),
    post("restore_site_page", OWNERS, first_version),
    get("api:licence", EVERYONE),
    get("api:pages", EVERYONE, something_listed),
    post("api:pages", OWNERS, data=NEW),
    get("api:page", EVERYONE, page),
    patch("api:page", OWNERS, page, {"position": 5}),
    delete("api:page", OWNERS, page),
    put("api:page_text", OWNERS, text, WORDS),
    delete("api:page_text", OWNERS, text),
    get("api:page_versions", OWNERS, page),
    post("api:restore_page_version", OWNERS, first_version),
]
