import pytest
from django.core.mail.backends import locmem
from django.urls import reverse

from tests import factories

PASSWORD = "a long enough phrase"


def account(name, **fields):
    return {"username": name, "password1": PASSWORD, "password2": PASSWORD} | fields


@pytest.fixture
def owner(db):
    made = factories.owner("quijano")
    made.set_password(PASSWORD)
    made.save()
    return made


@pytest.fixture
def as_owner(client_for, owner):
    """A client of the owner's, who has just given their password again."""
    client = client_for(owner)
    client.post(reverse("account_reauthenticate"), {"password": PASSWORD})
    return client


class DeliveringBackend(locmem.EmailBackend):
    """Fills `mailoutbox`. The site knows Django's own for one that sends nothing."""


@pytest.fixture
def mailoutbox(mailoutbox, settings):
    settings.EMAIL_BACKEND = f"{__name__}.DeliveringBackend"
    return mailoutbox


@pytest.fixture
def no_mail(settings):
    settings.EMAIL_BACKEND = "django.core.mail.backends.console.EmailBackend"
