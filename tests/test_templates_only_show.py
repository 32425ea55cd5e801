"""Views gather, and templates show."""

import inspect
import re
from pathlib import Path

import pytest
from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.models import Count
from django.template import Context, Engine, Template
from django.template.base import Lexer, Node, TokenType
from django.urls import reverse

from bibliography.discovery import claims
from bibliography.models import Citation, Tag
from bibliography.panels import WORK_PANELS
from escrutinio.deprecation import OldNameWarning
from moderation import ledger
from moderation.models import Contribution, Member
from tests import factories

# What the context processors fetch when it is first asked for.
SITE_WIDE = re.compile(
    r"\b(site_(profile|identity)|page_links|messages|queue_length|own_ban"
    r"|(unread|held|appeal|nominee)_count)\b"
)
# Likewise what a view hands over: items, a page of a list, and a form's choices.
PAGE_WIDE = (
    "queue/items.py",
    "queue/viewer.py",
    "django/core/paginator.py",
    "django/forms/models.py",
)


def deprecated_names(sort):
    libraries = Engine.get_default().template_libraries.values()
    return {
        name
        for library in libraries
        for name, function in getattr(library, sort).items()
        if hasattr(function, "successor")
    }


def deprecated_uses(source):
    tags, filters = deprecated_names("tags"), deprecated_names("filters")
    for token in Lexer(source).tokenize():
        if token.token_type == TokenType.BLOCK:
            yield from tags & {token.contents.split()[0]}
        if token.token_type in (TokenType.BLOCK, TokenType.VAR):
            yield from filters & set(re.findall(r"\|\s*(\w+)", token.contents))


def test_no_template_uses_a_deprecated_tag_or_filter():
    assert list(deprecated_uses("{% hot_in_brief as h %}{{ a|rivals }}")) == [
        "hot_in_brief",
        "rivals",
    ]
    files = list(Path(settings.TEMPLATES[0]["DIRS"][0]).rglob("*.*"))
    assert files
    assert [(each.name, name) for each in files for name in deprecated_uses(each.read_text())] == []


def test_a_deprecated_tag_still_answers(moderator):
    work = factories.citation()
    source = "{% load ratings %}{% rating_panel user work as panel %}{{ panel.form.stars.name }}"
    with pytest.warns(OldNameWarning, match="rating_panel"):
        assert Template(source).render(Context({"user": moderator, "work": work})) == "stars"


class QueriesByTemplates(set):
    """Notes each template's tag or variable that queries for itself."""

    def __call__(self, execute, *args):
        frame = inspect.currentframe()
        while frame and not Path(frame.f_code.co_filename).as_posix().endswith(PAGE_WIDE):
            if frame.f_code is Node.render_annotated.__code__:
                node = frame.f_locals["self"]
                if not SITE_WIDE.search(node.token.contents):
                    self.add(f"{node.origin.template_name}: {node.token.contents}")
                break
            frame = frame.f_back
        return execute(*args)


def test_a_template_that_queries_is_noticed(user):
    with connection.execute_wrapper(found := QueriesByTemplates()):
        Template("{{ member.bans.count }}").render(Context({"member": user}))
    assert found == {"None: member.bans.count"}


@pytest.mark.slow
def test_the_main_pages_templates_make_no_query(client_for):
    call_command("load_demo", "--json")
    works = Citation.objects.public().annotate(size=Count("contribution__follow_ups"))
    work = factories.citation(by="Ejemplo, Ana")
    claim, _rival = (
        claims.claim(factories.member(role=role), work, work.credits.get().person)
        for role in ("user", "collaborator")
    )
    ledger.vote(factories.member(role="moderator"), claim.contribution, approves=True)
    one_of_each = {(each.kind, each.state): each for each in Contribution.objects.all()}
    subjects = [
        *works.order_by("-size")[:2],
        Citation.objects.filter(contribution__state="pending").first(),
        claim.citation,
        claim.person,
        claim.contribution.author,
        Tag.objects.first(),
        *one_of_each.values(),
    ]
    lists = map(reverse, ("home", "queue", "hidden", "appeals", "my_contributions"))
    urls = [*lists, *(each.get_absolute_url() for each in subjects)]
    found = QueriesByTemplates()
    for role in (None, "user", "moderator"):
        client = client_for(Member.objects.filter(role=role, banned_at=None).first())
        with connection.execute_wrapper(found):
            statuses = {client.get(url).status_code for url in urls}
    assert statuses == {200}
    assert not found, "\n".join(sorted(found))


def test_a_feature_puts_a_panel_on_a_public_works_page(client_for, user, monkeypatch):
    monkeypatch.setattr(WORK_PANELS, "_panels", list(WORK_PANELS._panels))
    other = factories.citation(title="Barbers")

    @WORK_PANELS.register(
        "bibliography/discovery/_related.html",
        place="aside",
        order=25,
        stylesheet="moderation/queue.css",
    )
    def recommended(page):
        return [other] if page.visitor.is_authenticated else None

    url = factories.citation(title="Windmills").get_absolute_url()
    page = client_for(user).get(url).text
    assert page.index('id="rating"') < page.index("Barbers") < page.index('id="library"')
    assert "moderation/queue.css" in page
    assert "Barbers" not in client_for(None).get(url).text
    pending = client_for(user).get(factories.citation(user).get_absolute_url()).text
    assert 'id="cite"' in pending
    assert "Barbers" not in pending


def test_an_unknown_place_is_named():
    with pytest.raises(ValueError, match=r"'footer'.*aside"):
        WORK_PANELS.register("any.html", place="footer", order=1)
