from typing import Any

from bibliography.merging.authors import namesakes_of
from bibliography.panels import AUTHOR_PANELS, AuthorPage
from bibliography.person_profiles import authorities, services


@AUTHOR_PANELS.register(
    "bibliography/person_profiles/_namesakes.html", place="under_title", order=5
)
def namesakes_panel(page: AuthorPage) -> dict[str, Any] | None:
    """Gather the people whom this one was told apart from, or shares an id with."""
    found = {
        "namesakes": list(namesakes_of(page.person)),
        "sharing": services.sharing_ids(page.person),
    }
    return found if any(found.values()) else None


@AUTHOR_PANELS.register("bibliography/person_profiles/_panel.html", place="aside", order=0)
def profile_panel(page: AuthorPage) -> dict[str, Any] | None:
    """Gather the other forms of the name, and the ids."""
    found = {"variants": page.person.variant_list, "ids": authorities.ids_of(page.person)}
    return found if any(found.values()) else None
