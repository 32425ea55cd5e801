"""The checks that keep unusable rules from being stored on the site."""

from collections.abc import Iterator
from contextlib import contextmanager

from escrutinio.site_settings import checks, site_settings
from reputation import configuration
from reputation.engine.options import ConfigurationError


@checks("backends", "standing", "quality")
def check_backends() -> None:
    with _refusing():
        configuration.check_backends(site_settings.backends)
        configuration.standing_backend()
        configuration.quality_backend()


@checks("role_policy")
def check_role_policy() -> None:
    with _refusing():
        configuration.role_policy()


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        yield
    except ConfigurationError as error:
        raise ValueError(str(error)) from error
