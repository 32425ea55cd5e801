"""A Redis and a mail server of the tests' own, on loopback, to take away and bring back."""

import email
import email.policy
import signal
import socket
import socketserver
import subprocess
import threading
from contextlib import contextmanager, suppress

import redis

from tests.escrutinio.processes import eventually


@contextmanager
def frozen(process):
    process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        process.send_signal(signal.SIGCONT)


class RedisServer:
    def __init__(self, folder):
        self.folder = folder
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.kill()

    def start(self):
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL)
        eventually(self._answers)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def keys(self, pattern):
        with redis.Redis.from_url(self.url) as client:
            return client.keys(pattern)

    @contextmanager
    def killed(self):
        """It refuses connections, and comes back empty."""
        self.kill()
        try:
            yield
        finally:
            self.start()

    def frozen(self):
        """It accepts connections, and never answers."""
        return frozen(self.process)

    def _answers(self):
        assert self.process.poll() is None
        with suppress(redis.ConnectionError), redis.Redis.from_url(self.url) as client:
            return client.ping()


class MailServer(socketserver.ThreadingTCPServer):
    """Holds its port from the start, but refuses connections until it is started."""

    daemon_threads = True

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Conversation, bind_and_activate=False)
        self.server_bind()
        self.port = self.server_address[1]
        self.messages = []
        # What to answer, by recipient, in place of taking the message.
        self.refusals = {}
        self._is_started = False

    def start(self):
        self.server_activate()
        threading.Thread(target=self.serve_forever, args=[0.05], daemon=True).start()
        self._is_started = True

    def server_close(self):
        if self._is_started:
            self.shutdown()
        super().server_close()


class _Conversation(socketserver.StreamRequestHandler):
    def handle(self):
        self.say("220 Ready")
        for line in self.rfile:
            verb = line[:4].upper()
            if verb == b"DATA":
                self.say("354 Go on")
                content = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.messages.append(
                    email.message_from_bytes(content, policy=email.policy.default)
                )
            recipient = line.decode().partition("<")[2].partition(">")[0]
            self.say(
                "221 Bye" if verb == b"QUIT" else self.server.refusals.get(recipient, "250 OK")
            )

    def say(self, text):
        self.wfile.write(f"{text}\r\n".encode())
