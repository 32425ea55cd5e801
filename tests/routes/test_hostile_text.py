"""Whatever a member types stays text: in every page, feed, export, mail and header."""

from contextlib import contextmanager
from copy import copy
from pprint import pformat
from urllib.parse import parse_qsl

import pytest
from django import forms
from django.db import transaction
from django.urls import reverse
from drf_spectacular.generators import SchemaGenerator

from bibliography.citing.documents import DOCUMENTS
from bibliography.formats import WRITERS
from moderation.models import Contribution
from moderation.notifications import digests
from moderation.site.forms import SettingsForm
from tests.kinds.examples import TEXT_INPUTS
from tests.routes import all_routes
from tests.routes.hostile import readers
from tests.routes.hostile.site import PASSWORD, HostileWorld
from tests.routes.hostile.text import FIELDS, NOT_STORED, SHORT, USERNAME, hostile, marks
from tests.routes.test_junk_input import NAMES

# Slow to make, and no member has a say in it.
LEFT_OUT = ("api:schema", "demo_sign_in")
TYPED = dict.fromkeys(NAMES, f"/{SHORT}")
HTMX = {"HX-Request": "true"}


class Visit:
    """Gathers what is wrong with the answers, and which fields each type of answer has shown."""

    def __init__(self):
        self.faults, self.shown = [], {}

    def __call__(self, response, *, below=400):
        text, faults = readers.read(response)
        if response.status_code >= below:
            faults.append(response.status_code)
        self.faults += [(response.request["PATH_INFO"], fault) for fault in faults]
        media_type = response["Content-Type"].partition(";")[0]
        self.shown.setdefault(media_type, set()).update(marks(text))


@contextmanager
def rolled_back():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def walk_the_routes(visit, client, world):
    """Every GET as it is. Pages and forms also get hostile parameters, which they may show back."""
    routes = [r for r in all_routes() if "owner" in r.who and r.name not in LEFT_OUT]
    for route in {(r.method, r.name): r for r in reversed(routes)}.values():
        is_page = not route.name.startswith("api:")
        if not (route.method == "get" or (is_page and route.data)):
            continue
        with rolled_back():
            url = route.url(copy(world))
            path, _mark, query = url.partition("?")
            if route.method == "post":
                visit(client.post(path, TYPED, headers=HTMX), below=500)
                continue
            visit(client.get(url))
            if is_page:
                visit(client.get(path, TYPED | dict(parse_qsl(query))), below=500)


def addresses(world):
    """What the table of routes has only one example of."""
    works = (world.work, world.article)
    for name in (*WRITERS, *DOCUMENTS):
        yield reverse("export", query={"format": name})
    for work in works:
        yield reverse("unapi", query={"id": work.pk, "format": "mods"})
        yield work.get_absolute_url()
    for prefix in ("oai_dc", "mods"):
        yield reverse("oai", query={"verb": "ListRecords", "metadataPrefix": prefix})
    yield reverse("oai", query={"verb": "ListSets"})
    yield reverse("oai", query={"verb": "GetRecord", "identifier": SHORT, "metadataPrefix": "mods"})
    for name in ("search", "search_feed", "authors", "tags"):
        yield from (reverse(name, query={"q": q}) for q in ("zztitlez", hostile("title")))
    yield world.bulk_edit.get_absolute_url()
    yield reverse("change_bulk_edit", args=[world.bulk_edit.pk])
    yield reverse("member", args=[USERNAME])
    yield from (each.get_absolute_url() for each in Contribution.objects.filter(party=None))
    yield from (each.get_absolute_url() for each in Contribution.objects.filter(kind="report"))


@pytest.mark.thorough
@pytest.mark.once
def test_members_text_stays_text_everywhere(client_for, mailoutbox):
    world, visit = HostileWorld(), Visit()
    moderator, author = client_for(world.me), client_for(world.author)
    moderator.post(reverse("account_reauthenticate"), {"password": PASSWORD})
    digests.send_due()

    walk_the_routes(visit, moderator, world)
    for url in addresses(world):
        visit(moderator.get(url))
    for name in ("my_contributions", "notifications", "groups", "account_email", "api:my_data"):
        visit(author.get(reverse(name)))
    visit(author.post(reverse("download_account_data")))
    for headers in (None, HTMX):
        back = {"next": "/?q=\" evil='1'><evil>"}
        visit(author.post(reverse("mark_notifications_read"), back, headers=headers))

    faults = visit.faults + [(m.subject, fault) for m in mailoutbox for fault in readers.mail(m)]
    assert not faults, pformat(faults)
    # Or there would have been nothing to find.
    assert visit.shown["text/html"] == FIELDS.keys()
    assert "custom" in visit.shown["application/x-bibtex"] & visit.shown["text/csv"]
    exported = {writer.media_type for writer in WRITERS.values()}
    exported |= {each.content_type.partition(";")[0] for each in DOCUMENTS.values()}
    for media_type in (*exported, "application/atom+xml", "text/xml", "application/json"):
        assert {"title", "person"} <= visit.shown[media_type], media_type
    assert {"username", "name", "title", "group"} <= marks("".join(m.body for m in mailoutbox))


def subclasses(base):
    for each in base.__subclasses__():
        yield each
        yield from subclasses(each)


def text_inputs():
    """Those of every request to the API, and of every form, which its routes import."""
    for name, shape in SchemaGenerator().get_schema(public=True)["components"]["schemas"].items():
        for field, schema in shape.get("properties", {}).items():
            is_text = schema.get("items", schema).get("type") == "string" or field == "csl"
            if name.endswith("Request") and is_text:
                yield f"{name.removesuffix('Request').removeprefix('Patched')}.{field}"
    for form in subclasses(forms.BaseForm):
        if form.__module__.startswith(("bibliography", "moderation", "reputation")):
            for name, field in form.base_fields.items():
                # Listed once, for all the forms of settings.
                if name == "seen" and form in subclasses(SettingsForm):
                    continue
                if isinstance(field, forms.CharField | forms.FileField):
                    yield f"{form.__name__.removesuffix('Form')}.{name}"


def test_the_hostile_site_has_something_for_every_input():
    # The contract test of kinds fills the others with markup.
    listed = set(" ".join([*FIELDS.values(), NOT_STORED]).split()) | TEXT_INPUTS
    assert not (differing := listed ^ set(text_inputs())), " ".join(sorted(differing))
