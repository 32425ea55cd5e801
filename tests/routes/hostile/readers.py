"""Each reads one type of answer with a parser that did not write it, and yields what is wrong."""

import csv
import io
import json
import re
from email import message_from_bytes, policy
from html.parser import HTMLParser
from zipfile import ZipFile

import bibtexparser
import feedparser
import rispy
from lxml import etree

from bibliography.citing import word
from escrutinio.models import SiteProfile

FORMULA = tuple("=+-@\t\r")


class _Injections(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.found, self.in_json = [], False
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        values = dict(attrs)
        leads_to = values.get("href") or values.get("src") or values.get("action") or ""
        if "evil" in (tag, *values) or leads_to.startswith("javascript:evil"):
            self.found.append(self.get_starttag_text())
        self.in_json = tag == "script" and values.get("type", "").endswith("json")

    def handle_data(self, data):
        if self.in_json:
            self.in_json = False
            json.loads(data)


def html(text):
    return _Injections(text).found


def xml(text):
    for element in etree.fromstring(text.encode()).iter(etree.Element):
        if "evil" in (etree.QName(element).localname, *element.attrib):
            yield element.tag


def atom(text):
    yield from xml(text)
    feed = feedparser.parse(text, sanitize_html=False, resolve_relative_uris=False)
    for holder in (feed.feed, *feed.entries):
        for detail in filter(None, map(holder.get, ("title_detail", "summary_detail"))):
            yield from html(detail.value) if "html" in detail.type else ()


def api(text):
    """A value called `html` is meant to be put in a page as it is."""
    marked_up = []
    json.loads(text, object_hook=lambda found: marked_up.append(found.get("html", "")))
    return html("".join(marked_up))


def bibtex(text):
    library = bibtexparser.parse_string(text)
    others = {block.raw.strip() for block in library.blocks if block not in library.entries}
    yield from others - {"% Encoding: UTF-8"}
    for entry in library.entries:
        if "evil" in (entry.key, *entry.fields_dict) or "zztitlez" not in entry["title"]:
            yield entry.key
        yield from (field.key for field in entry.fields if "\\input{" in field.value)


def ris(text):
    # Some programs are less strict than rispy about the spaces after a tag.
    yield from re.findall(r"^TY\s*-\s*EVIL", text, re.MULTILINE)
    for entry in rispy.loads(text):
        if "zztitlez" not in entry.get("title", ""):
            yield entry


def sheet(text):
    header, *rows = csv.reader(io.StringIO(text.removeprefix("\ufeff"), newline=""), strict=True)
    for row in rows:
        if "zztitlez" not in dict(zip(header, row, strict=True))["title"]:
            yield row
        yield from (cell for cell in row if cell.lstrip().startswith(FORMULA))


def plain(text):
    """Member's text must not start a line, where it would pass for the site's own."""
    return re.findall("^Evil:.*", text, re.MULTILINE)


READERS = {
    "text/html": html,
    "text/plain": plain,
    "text/css": lambda text: re.findall("evil", text),
    "text/csv": sheet,
    "application/atom+xml": atom,
    "application/x-bibtex": bibtex,
    "application/x-research-info-systems": ris,
    word.CONTENT_TYPE: xml,
}


def read(response):
    """Its text, and its faults. A type that no reader knows is an error."""
    media_type, body = response.get("Content-Type", "").partition(";")[0], response.getvalue()
    if media_type == word.CONTENT_TYPE:
        body = ZipFile(io.BytesIO(body)).read("word/document.xml")
    if response["Content-Type"].startswith(("image/png", "image/vnd.microsoft.icon")):
        return "", list(_headers(response))
    text, faults = body.decode(), list(_headers(response))
    if text:
        reader = READERS.get(media_type) or {"xml": xml, "son": api}[media_type[-3:]]
        try:
            faults += reader(text)
        except (ValueError, csv.Error, etree.XMLSyntaxError) as error:
            faults.append(repr(error))
    return text, faults


def _headers(response):
    if response.get("X-Content-Type-Options") != "nosniff":
        yield "A browser may take it for another type"
    cookies = ((name, cookie.coded_value) for name, cookie in response.cookies.items())
    for name, value in (*response.items(), *cookies):
        if name.lower() == "evil" or re.search(r"""[\x00-\x1f]|<evil|\sevil=["']""", value):
            yield f"{name}: {value}"


def mail(sent):
    """As it arrives."""
    message = message_from_bytes(sent.message().as_bytes(), policy=policy.default)
    yield from message.defects
    # The site's name is the only typed text that belongs there.
    subject = message["Subject"].replace(SiteProfile.current().name, "")
    if len(message["To"].addresses) != 1 or "Evil" in message or "evil" in subject:
        yield message.items()
    for part in message.walk():
        yield from (
            () if part.is_multipart() else READERS[part.get_content_type()](part.get_content())
        )
