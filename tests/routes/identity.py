from base64 import b64encode

from bibliography.identity import editors, services
from moderation.site import settings
from tests.bibliography.identity.pictures import upload
from tests.routes.subject_tree import something_listed, subject
from tests.routes.table import EVERYONE, OWNERS, delete, get, patch, post, put

EDITOR = {"name": "Ana Ejemplo", "role": "General editor"}


def digest(world):
    services.set_image(None, "logo", image := services.prepare_image(upload()))
    return image.digest


def encoded_image():
    return b64encode(upload().read()).decode()


def accent(world):
    settings.change(None, {"accent": "#e0b000"})
    return "e0b000"


def editor(world):
    return editors.listed().first() or editors.save(None, **EDITOR)


def branded(world):
    digest(world), accent(world), editor(world)
    services.feature(None, [subject(world).pk])
    return ()


ROUTES = [
    get("favicon", EVERYONE),
    get("site_logo", EVERYONE, digest),
    get("site_icon", EVERYONE, digest),
    get("accent_stylesheet", EVERYONE, accent),
    get("accent_icon", EVERYONE, accent),
    get("manage_identity", OWNERS, branded),
    post("manage_identity", OWNERS, data={"name": "Quixotic", "accent": "#173a6b"}),
    get("manage_introduction", OWNERS),
    post("manage_introduction", OWNERS, data={"text_en": "Welcome."}),
    get("manage_footer", OWNERS),
    post("manage_footer", OWNERS, data={"text_en": "Printed in Madrid."}),
    get("manage_featured_subjects", OWNERS, branded),
    get("manage_featured_subjects", OWNERS, something_listed, query="?q=verse"),
    post(
        "place_featured_subject", OWNERS, data=lambda w: {"subject": subject(w).pk, "position": 1}
    ),
    get("manage_editors", OWNERS, branded),
    post("manage_editors", OWNERS, data=EDITOR),
    get("edit_editor", OWNERS, editor),
    post("edit_editor", OWNERS, editor, EDITOR),
    post("move_editor", OWNERS, editor, {"position": 1}),
    post("remove_editor", OWNERS, editor),
    get("api:identity", EVERYONE, branded),
    patch("api:identity", OWNERS, data={"accent": "#173a6b"}),
    post("api:site_image", OWNERS, lambda w: "logo", lambda w: {"file": encoded_image()}),
    delete("api:site_image", OWNERS, lambda w: "logo"),
    get("api:editors", EVERYONE, branded),
    post("api:editors", OWNERS, data=EDITOR),
    put("api:editor", OWNERS, editor, EDITOR),
    delete("api:editor", OWNERS, editor),
]
