import pytest
from django.template import Context, Engine
from django.test.utils import override_script_prefix
from django.urls import NoReverseMatch
from django.utils import translation
from django.utils.translation import trans_real

from escrutinio.template_loader import Loader


def template(text, **options):
    source = ("django.template.loaders.locmem.Loader", {"page": "{% load i18n static %}" + text})
    libraries = {name: f"django.templatetags.{name}" for name in ("i18n", "static")}
    loader = ("escrutinio.template_loader.Loader", [source])
    return Engine(loaders=[loader], libraries=libraries, **options).get_template("page")


def render(page, **values):
    return page.render(Context(values))


@pytest.fixture
def reword(monkeypatch):
    """Changes a Spanish text behind the templates' back, to show who looks it up again."""
    catalogue = trans_real.translation("es")._catalog._catalogs[0]
    with translation.override("es"):
        yield lambda text, to: monkeypatch.setitem(catalogue, text, to)


def test_the_site_uses_it():
    assert [type(loader) for loader in Engine.get_default().template_loaders] == [Loader]


@pytest.mark.parametrize(("debug", "second"), [(False, "Buscar"), (True, "Hallar")])
def test_a_constant_text_is_looked_up_once_except_in_development(reword, debug, second):
    page = template('{% if True %}{% translate "Search" %}{% endif %}', debug=debug)
    assert render(page) == "Buscar"
    reword("Search", "Hallar")
    assert render(page) == second


def test_each_language_gets_its_own_text_even_within_one_page():
    page = template(
        '{% for code in codes %}{% language code %}{% translate "Search" %} {% endlanguage %}'
        "{% endfor %}"
    )
    assert render(page, codes=["es", "en", "es"]) == "Buscar Search Buscar "


@pytest.mark.parametrize(
    ("tag", "values", "texts"),
    [
        ("{% translate x %}", ["Search", "Tags"], ["Buscar", "Etiquetas"]),
        ('{% translate "Search"|add:x %}', ["1", "2"], ["Buscar1", "Buscar2"]),
        ('{% translate "Report" context x %}', ["verb", "no such"], ["Denunciar", "Report"]),
        ("{% static x %}", ["a.css", "b.css"], ["/static/a.css", "/static/b.css"]),
        ("{% url x %}", ["home", "search"], ["/", "/search/"]),
        ('{% url "citation" x %}', [1, 2], ["/citations/1/", "/citations/2/"]),
        ('{% url "citation" x as y %}[{{ y }}]', [1, None], ["[/citations/1/]", "[]"]),
        ('{% url "citation" pk=x %}', [1, 2], ["/citations/1/", "/citations/2/"]),
    ],
)
def test_a_tag_with_a_variable_in_it_follows_the_variable(tag, values, texts):
    page = template(tag)
    with translation.override("es"):
        assert [render(page, x=value) for value in values] == texts


@pytest.mark.parametrize(
    ("tag", "text"),
    [('translate "Search"', "Search"), ('static "a.css"', "/static/a.css"), ('url "home"', "/")],
)
def test_a_tag_that_sets_a_variable_sets_it_every_time(tag, text):
    page = template(f"{{% {tag} as x %}}[{{{{ x }}}}]")
    assert [render(page), render(page)] == [f"[{text}]"] * 2


def test_an_address_that_does_not_exist_is_an_error():
    with pytest.raises(NoReverseMatch):
        render(template('{% url "download" 1 x %}'), x="a/b")


def test_an_address_with_an_id_is_escaped_as_the_context_asks():
    page = template('{% url "citation" 1 %}')
    with override_script_prefix("/a&b/"):
        texts = [page.render(Context(autoescape=each)) for each in (False, True)]
    assert texts == ["/a&b/citations/1/", "/a&amp;b/citations/1/"]


def test_addresses_follow_the_prefix_under_which_the_site_is_served():
    page = template('{% url "search" %}')
    assert render(page) == "/search/"
    with override_script_prefix("/bibliography/"):
        assert render(page) == "/bibliography/search/"


def test_escaping_follows_the_context(settings):
    settings.STATIC_URL = "/a&b/"
    page = template('{% static "a.css" %}')
    texts = [page.render(Context(autoescape=each)) for each in (False, True)]
    assert texts == ["/a&b/a.css", "/a&amp;b/a.css"]


def test_a_change_of_settings_is_followed(settings):
    page = template('{% static "a.css" %}')
    assert render(page) == "/static/a.css"
    settings.STATIC_URL = "/files/"
    assert render(page) == "/files/a.css"
