"""A work or a person in schema.org's vocabulary, as JSON-LD."""

import json
from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

from django.utils.safestring import SafeString, mark_safe

from bibliography import people
from bibliography.formats import Record, names
from bibliography.formats.names import Name
from bibliography.metadata import values
from bibliography.metadata.addresses import absolute
from bibliography.models import Citation, Person
from bibliography.person_profiles import authorities

Node = dict[str, Any]

# CSL type: the work's type, and that of the work that holds it.
TYPES = {
    "article": ("ScholarlyArticle", "CreativeWork"),
    "article-journal": ("ScholarlyArticle", "Periodical"),
    "article-magazine": ("Article", "Periodical"),
    "article-newspaper": ("NewsArticle", "Newspaper"),
    "book": ("Book", "Book"),
    "chapter": ("Chapter", "Book"),
    "classic": ("Book", "Book"),
    "dataset": ("Dataset", "CreativeWork"),
    "manuscript": ("Manuscript", "CreativeWork"),
    "map": ("Map", "CreativeWork"),
    "motion_picture": ("Movie", "CreativeWork"),
    "paper-conference": ("ScholarlyArticle", "Book"),
    "periodical": ("Periodical", "CreativeWork"),
    "post-weblog": ("BlogPosting", "Blog"),
    "report": ("Report", "CreativeWork"),
    "review": ("Article", "Periodical"),
    "review-book": ("Article", "Periodical"),
    "software": ("SoftwareApplication", "CreativeWork"),
    "thesis": ("Thesis", "CreativeWork"),
    "webpage": ("WebPage", "WebSite"),
}
PAGINATED = ("Article", "Chapter", "NewsArticle", "Report", "ScholarlyArticle")

# With these escaped, no text can close the script element or open a comment in it.
_ESCAPES = {ord(character): f"\\u{ord(character):04x}" for character in "<>&"}


def data_block(citation: Citation, credited: Mapping[str, Person] | None = None) -> SafeString:
    """Describe a work. `credited` says whom its names stand for, by their keys."""
    return _block(_work(citation, credited or {}))


def person_block(person: Person) -> SafeString | None:
    """Describe a person, if there is an id to link them to."""
    if not authorities.ids_of(person):
        return None
    return _block(
        _agent(people.name_of(person), person)
        | _properties(
            url=absolute(person.get_absolute_url()),
            alternateName=person.variant_list,
            disambiguatingDescription=person.note,
        )
    )


def _block(node: Node) -> SafeString:
    text = json.dumps({"@context": "https://schema.org", **node}, ensure_ascii=False)
    return mark_safe(text.translate(_ESCAPES))


def _work(citation: Citation, credited: Mapping[str, Person]) -> Node:
    record = citation.record

    def agents(role: str) -> list[Node]:
        named = values.first_names(record, role)
        return [_agent(name, credited.get(people.key_of(name))) for name in named]

    kind, holder = TYPES.get(record["type"], ("CreativeWork", "CreativeWork"))
    doi, publisher = record.get("DOI"), record.get("publisher")
    return _node(
        kind,
        url=absolute(citation.get_absolute_url()),
        name=values.title(record),
        author=agents("author"),
        editor=agents("editor"),
        translator=agents("translator"),
        datePublished=values.published(record),
        publisher=publisher and _node("Organization", name=publisher),
        inLanguage=citation.language,
        abstract=values.text(record, "abstract"),
        keywords=record.get("keyword"),
        sameAs=doi and f"https://doi.org/{quote(doi)}",
        pagination=kind in PAGINATED and record.get("page"),
        isPartOf=_container(record, holder),
        **_standard_number(record, kind),
    )


def _container(record: Record, kind: str) -> Node | None:
    if not (name := values.container(record)):
        return None
    node = _node(kind, name=name, **_standard_number(record, kind))
    if volume := record.get("volume"):
        node = _node("PublicationVolume", volumeNumber=volume, isPartOf=node)
    if issue := record.get("issue"):
        node = _node("PublicationIssue", issueNumber=issue, isPartOf=node)
    return node


def _standard_number(record: Record, kind: str) -> Node:
    if kind == "Book":
        return {"isbn": record.get("ISBN")}
    return {"issn": record.get("ISSN")} if kind in ("Periodical", "Newspaper") else {}


def _agent(name: Name, person: Person | None) -> Node:
    same_as = person and [each.url for each in authorities.ids_of(person)]
    if "literal" in name:
        return _node("Organization", name=name["literal"], sameAs=same_as)
    family, given, _ = names.whole_parts(name)
    return _node(
        "Person", name=names.natural(name), familyName=family, givenName=given, sameAs=same_as
    )


def _node(kind: str, **properties: Any) -> Node:
    return {"@type": kind} | _properties(**properties)


def _properties(**properties: Any) -> Node:
    return {name: value for name, value in properties.items() if value}
