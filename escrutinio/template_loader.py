"""Django's cached loader, whose templates also work out their constant tags only once.

A page has some eighty `{% translate %}`, `{% static %}` and `{% url %}` tags with nothing but
literals in them. Rendering those afresh is about a tenth of what the page costs. Another thirty
`{% url %}` tags differ only by an id, and go through `escrutinio.routes`.
"""

from collections.abc import Callable, Hashable, Iterator
from typing import Any

from django.core.signals import setting_changed
from django.dispatch import receiver
from django.template import Context, Node, Template, Variable
from django.template.base import FilterExpression
from django.template.defaulttags import URLNode
from django.template.loaders import base, cached
from django.templatetags.i18n import TranslateNode
from django.templatetags.static import StaticNode
from django.urls import NoReverseMatch
from django.utils.html import escape
from django.utils.translation import get_language

from escrutinio.routes import address, routing

# Gives everything but the settings on which a tag's text depends.
Circumstances = Callable[[], Hashable]

_texts: dict[Hashable, str] = {}


class _Remembering(base.Loader):
    def get_template(self, *args: Any, **kwargs: Any) -> Template:
        template = super().get_template(*args, **kwargs)
        # While developing, catalogues and static files change under a running process.
        if not self.engine.debug:
            for node, circumstances in _constant_tags(template):
                _remember(node, circumstances)
            for node in template.nodelist.get_nodes_by_type(URLNode):
                if isinstance(node, URLNode) and node.args and _has_plain_route(node):
                    _address_by_id(node)
        return template


class Loader(cached.Loader, _Remembering):
    """In this order, so that a template is searched when it is compiled and not at each use."""


def _constant_tags(template: Template) -> Iterator[tuple[Node, Circumstances]]:
    for node in template.nodelist.get_nodes_by_type(Node):
        match node:
            case TranslateNode(asvar=None, filter_expression=text, message_context=sense):
                if _is_literal(text) and (sense is None or _is_literal(sense)):
                    yield node, get_language
            case StaticNode(varname=None, path=path) if _is_literal(path):
                yield node, get_language
            case URLNode(asvar=None, args=[]) if _has_plain_route(node):
                yield node, routing


def _has_plain_route(node: URLNode) -> bool:
    # Which instance a namespace stands for depends on the request.
    return not node.kwargs and _is_literal(node.view_name) and ":" not in node.view_name.token


def _is_literal(expression: FilterExpression) -> bool:
    value = expression.var
    return not expression.filters and not (isinstance(value, Variable) and value.lookups)


def _remember(node: Node, circumstances: Circumstances) -> None:
    render = node.render

    def remembered(context: Context) -> str:
        key = node, context.autoescape, circumstances()
        if (text := _texts.get(key)) is None:
            text = _texts[key] = render(context)
        return text

    node.render = remembered  # type: ignore[method-assign]


def _address_by_id(node: URLNode) -> None:
    render = node.render

    def by_id(context: Context) -> str:
        try:
            url = address(*(each.resolve(context) for each in (node.view_name, *node.args)))
        except NoReverseMatch:
            return render(context)
        if node.asvar:
            context[node.asvar] = url
            return ""
        return escape(url) if context.autoescape else url

    node.render = by_id  # type: ignore[method-assign]


@receiver(setting_changed)
def _forget(**kwargs: Any) -> None:
    _texts.clear()
