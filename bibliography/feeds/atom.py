"""Writing a feed, and sparing a reader the one it already has."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.cache import get_conditional_response, set_response_etag
from django.utils.feedgenerator import Atom1Feed
from django.utils.translation import get_language
from django.utils.xmlutils import SimplerXMLGenerator

from bibliography.formats.text import one_line
from bibliography.metadata.addresses import absolute
from escrutinio import licences
from escrutinio.deprecation import keep_old_names
from escrutinio.models import SiteProfile

NEVER = datetime.fromtimestamp(0, UTC)


@dataclass(frozen=True)
class FeedEntry:
    """One entry of an Atom feed.

    `id` and `link` are paths on this site. `summary` is HTML; all else is plain text.
    """

    id: str
    link: str
    title: str
    published: datetime
    updated: datetime
    author: str = ""
    summary: str = ""


class _Feed(Atom1Feed):
    def latest_post_date(self) -> datetime:
        # Django dates an empty feed now, which would make it new at every request.
        return super().latest_post_date() if self.items else NEVER

    def add_root_elements(self, handler: SimplerXMLGenerator) -> None:
        super().add_root_elements(handler)
        self._link_licence(handler)

    def add_item_elements(self, handler: SimplerXMLGenerator, item: dict[str, Any]) -> None:
        super().add_item_elements(handler, item)
        # Aggregators pass entries on without their feed.
        self._link_licence(handler)

    def _link_licence(self, handler: SimplerXMLGenerator) -> None:
        """Add the link of RFC 4946, which is for programs as `rights` is for people."""
        if licence := licences.chosen():
            link = {"rel": "license", "href": licence.url, "title": licence.name}
            handler.addQuickElement("link", "", link)


def respond(
    request: HttpRequest, entries: Iterable[FeedEntry], *, title: str, page: str, address: str
) -> HttpResponseBase:
    """Send the entries as an Atom feed. `one_line` drops the characters that XML forbids."""
    site = one_line(SiteProfile.current().name)
    feed = _Feed(
        title=f"{one_line(title)} · {site}",
        link=absolute(page),
        description="",
        language=get_language(),
        author_name=site,
        feed_url=absolute(address),
        feed_guid=absolute(address),
        feed_copyright=licences.statement() or None,
    )
    for entry in entries:
        feed.add_item(
            unique_id=absolute(entry.id),
            link=absolute(entry.link),
            title=one_line(entry.title),
            description=one_line(entry.summary),
            author_name=one_line(entry.author) or None,
            pubdate=entry.published,
            updateddate=entry.updated,
        )
    response = HttpResponse(
        feed.writeString("utf-8"),
        content_type=feed.content_type,
        headers={"Cache-Control": "no-cache"},
    )
    licences.linked(response)
    # No Last-Modified: taking an entry away changes a feed without making it any newer.
    set_response_etag(response)
    return get_conditional_response(request, response["ETag"], response=response) or response


keep_old_names(__name__, Entry="FeedEntry")
