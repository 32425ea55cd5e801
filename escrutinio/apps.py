from django.apps import AppConfig
from django.db.backends.signals import connection_created

from escrutinio import turnstile


class EscrutinioConfig(AppConfig):
    name = "escrutinio"

    def ready(self) -> None:
        connection_created.connect(turnstile.install)
