"""Making a file and then sending it, each within a time limit.

The file is whole before its first byte is sent, so a slow client keeps no query open, and a
failure gets a status of its own.
"""

import os
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from hashlib import blake2b
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO

from django.conf import settings
from django.http import StreamingHttpResponse
from django.utils.translation import gettext as _

from escrutinio.costly import kept_files, lanes
from escrutinio.startup import run_id

# A smaller file is not worth keeping, and is sent in one piece, for which no thread waits.
LARGE_BYTES = 2**20
PIECE_BYTES = 64 * 1024
# Making a file is all computing, so more at once would only slow the pages.
MAKING_PLACES = 2
_RETRY_AFTER_TOO_LONG = 600


def send(
    pieces: Iterable[bytes],
    headers: dict[str, str],
    identity: Callable[[], Iterable[object]] | None = None,
) -> StreamingHttpResponse:
    """Answer with the file that a lazy iterable makes, or raise `BusyError`.

    With `identity`, a large file is kept for whoever next asks with equal values. They must stand
    for all that is in the file, and never recur once it has changed.
    """
    with ExitStack() as held:
        held.enter_context(lanes.thread_for("downloads"))
        file = held.enter_context(_shared(pieces, _key(identity())) if identity else _made(pieces))
        return _answer(file, held, headers)


def send_file(path: Path, headers: dict[str, str]) -> StreamingHttpResponse:
    """Answer with a file that is already made, or raise `BusyError`."""
    with ExitStack() as held:
        held.enter_context(lanes.thread_for("downloads"))
        return _answer(held.enter_context(path.open("rb")), held, headers)


def _answer(file: IO[bytes], held: ExitStack, headers: dict[str, str]) -> StreamingHttpResponse:
    size = file.seek(0, os.SEEK_END)
    file.seek(0)
    content = _Sending(file, held.pop_all()) if size > LARGE_BYTES else [file.read()]
    return StreamingHttpResponse(content, headers=headers | {"Content-Length": str(size)})


class _Sending:
    """A file's pieces. It holds the file and the lane until they end, or the client leaves."""

    def __init__(self, file: IO[bytes], held: ExitStack) -> None:
        self._file = file
        self.close = held.close

    def __iter__(self) -> Iterator[bytes]:
        # Ending early frees the thread, and Content-Length tells the client what happened.
        # To report an exception, Granian would wait for the client again.
        deadline = time.monotonic() + settings.DOWNLOAD_SECONDS
        while time.monotonic() < deadline and (piece := self._file.read(PIECE_BYTES)):
            yield piece
        self.close()


def _key(identity: Iterable[object]) -> str:
    digest = blake2b(run_id().encode(), digest_size=20)
    for value in identity:
        digest.update(f"{value!a}\n".encode())
    return digest.hexdigest()


def _shared(pieces: Iterable[bytes], key: str) -> IO[bytes]:
    if file := kept_files.find(key):
        return file
    with kept_files.making(key):
        if file := kept_files.find(key):
            return file
        file = _made(pieces)
        if file.tell() > LARGE_BYTES:
            kept_files.keep(key, file)
        return file


def _made(pieces: Iterable[bytes]) -> IO[bytes]:
    """Write the pieces to a file with no name, which even a killed process cannot leave behind."""
    with lanes.place_among("export", MAKING_PLACES), ExitStack() as unless_done:
        file = unless_done.enter_context(
            SpooledTemporaryFile(LARGE_BYTES, dir=str(kept_files.folder()))
        )
        deadline = time.monotonic() + settings.EXPORT_SECONDS
        for piece in pieces:
            if time.monotonic() >= deadline:
                message = _("Making this file took too long. Ask for less, or try again later.")
                raise lanes.BusyError(message, _RETRY_AFTER_TOO_LONG)
            file.write(piece)
        unless_done.pop_all()
        return file
