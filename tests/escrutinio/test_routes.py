import pytest
from django.http import HttpResponse
from django.test.utils import override_script_prefix
from django.urls import NoReverseMatch, path, reverse, set_urlconf

from escrutinio.routes import address

urlpatterns = [path("obras/<int:pk>/", lambda request, pk: HttpResponse(), name="citation")]


@pytest.mark.parametrize(
    "arguments",
    [
        ("citation", 7),
        ("citation", 0),
        ("citation", 2**62),
        ("citation", "7"),
        ("download", 7, "ris"),
        ("download", 8, "bibtex"),
        ("member", "sancho@barataria"),
    ],
)
def test_it_gives_what_reverse_gives(arguments):
    assert address(*arguments) == reverse(arguments[0], args=arguments[1:])


@pytest.mark.parametrize(
    "arguments",
    [("citation", None), ("citation", -1), ("citation", True), ("download", 7, "a/b"), ("no", 7)],
)
def test_it_refuses_what_reverse_refuses(arguments):
    address("citation", 1)
    with pytest.raises(NoReverseMatch):
        address(*arguments)


def test_it_follows_the_prefix_under_which_the_site_is_served():
    assert address("citation", 7) == "/citations/7/"
    with override_script_prefix("/bibliography/"):
        assert address("citation", 7) == "/bibliography/citations/7/"


def test_it_follows_a_requests_own_routes():
    assert address("citation", 7) == "/citations/7/"
    set_urlconf(__name__)
    try:
        assert address("citation", 7) == "/obras/7/"
    finally:
        set_urlconf(None)


def test_it_follows_a_change_of_settings(settings):
    assert address("citation", 7) == "/citations/7/"
    settings.ROOT_URLCONF = __name__
    assert address("citation", 7) == "/obras/7/"
