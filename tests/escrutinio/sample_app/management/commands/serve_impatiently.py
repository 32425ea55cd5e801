from escrutinio import server
from escrutinio.management.commands import serve


class Command(serve.Command):
    help = "As `serve`, but idle threads end as soon as Granian allows."

    def run(self, **options):
        server.IDLE_THREAD_SECONDS = 5
        super().run(**options)
