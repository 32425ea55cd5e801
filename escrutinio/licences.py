"""The licences that a site may put its contributions under, and how an answer names the one chosen.

A licence covers the records and what members write, never the works that the records describe.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

from django.conf import settings
from django.http import HttpResponseBase
from django.utils.translation import gettext, gettext_lazy

from escrutinio.site_settings import site_settings

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Response = TypeVar("Response", bound=HttpResponseBase)


@dataclass(frozen=True)
class Licence:
    # Its SPDX identifier.
    key: str
    name: str
    url: str
    explanation: "StrOrPromise"

    @property
    def statement(self) -> str:
        """One line for an export or a feed. It gives the site's address, for the credit."""
        return gettext(
            "Records and contributions from %(site)s are available under %(name)s (%(url)s). "
            "This does not cover the works that they describe."
        ) % {"site": settings.SITE_URL, "name": self.name, "url": self.url}


LICENCES = {
    licence.key: licence
    for licence in (
        Licence(
            "CC0-1.0",
            "CC0 1.0",
            "https://creativecommons.org/publicdomain/zero/1.0/",
            gettext_lazy("Anyone may reuse them for any purpose, and need not give credit."),
        ),
        Licence(
            "CC-BY-4.0",
            "CC BY 4.0",
            "https://creativecommons.org/licenses/by/4.0/",
            gettext_lazy("Anyone may reuse them for any purpose, if they give credit."),
        ),
        Licence(
            "CC-BY-SA-4.0",
            "CC BY-SA 4.0",
            "https://creativecommons.org/licenses/by-sa/4.0/",
            gettext_lazy(
                "Anyone may reuse them, if they give credit and share what they make of them "
                "on the same terms."
            ),
        ),
        Licence(
            "CC-BY-NC-4.0",
            "CC BY-NC 4.0",
            "https://creativecommons.org/licenses/by-nc/4.0/",
            gettext_lazy("Anyone may reuse them, if they give credit, but not commercially."),
        ),
        Licence(
            "CC-BY-NC-SA-4.0",
            "CC BY-NC-SA 4.0",
            "https://creativecommons.org/licenses/by-nc-sa/4.0/",
            gettext_lazy(
                "Anyone may reuse them, if they give credit and share what they make of them "
                "on the same terms, but not commercially."
            ),
        ),
        Licence(
            "ODC-By-1.0",
            "ODC-By 1.0",
            "https://opendatacommons.org/licenses/by/1-0/",
            gettext_lazy(
                "Anyone may reuse the database, if they give credit. It covers the collection, "
                "not the copyright in a single text such as a review."
            ),
        ),
        Licence(
            "ODbL-1.0",
            "ODbL 1.0",
            "https://opendatacommons.org/licenses/odbl/1-0/",
            gettext_lazy(
                "Anyone may reuse the database, if they give credit and keep it open on the same "
                "terms. It covers the collection, not the copyright in a single text such as a "
                "review."
            ),
        ),
    )
}


def chosen() -> Licence | None:
    """Return the site's licence. None is presumed until an owner chooses."""
    return LICENCES.get(site_settings.licence)


def statement() -> str:
    """Return the chosen licence's statement, or ""."""
    return licence.statement if (licence := chosen()) else ""


def linked(response: Response) -> Response:
    """Name the chosen licence in the answer's `Link` header.

    Not for a work's own page, where Signposting reads that header as the licence of the work.
    """
    if licence := chosen():
        title = f"{licence.name}, for the records and not the works that they describe"
        response["Link"] = f'<{licence.url}>; rel="license"; title="{title}"'
    return response
