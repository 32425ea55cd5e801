"""`{{ text|prose }}` renders an owner's Markdown. Put it in an element of the class `prose`."""

from django import template

from escrutinio import markdown

register = template.Library()
register.filter("prose", markdown.to_html)
