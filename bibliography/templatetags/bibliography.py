from django import template

from bibliography import display, holdings, labels

register = template.Library()

register.filter("rich", display.rich)
register.filter("work_title", display.title)
register.filter("byline", display.byline)
register.filter("source", display.source)
register.filter("details", display.details)
register.filter("may_have", holdings.may_have)
register.filter("type_label", labels.type_label)
register.filter("language_label", labels.language_label)
