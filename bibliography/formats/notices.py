"""Putting a line about the whole file, such as its licence, where readers of the format skip it.

Each function takes the pieces that a writer yields. CSL-JSON and CSV have no such place.
"""

from collections.abc import Iterator


def in_bibtex(pieces: Iterator[str], notice: str) -> Iterator[str]:
    # JabRef looks for the encoding on the first line.
    return _as_second_line(pieces, f"% {notice}")


def in_ris(pieces: Iterator[str], notice: str) -> Iterator[str]:
    # RIS has no comments, but readers skip the heading that publishers put above the first record.
    if first := next(pieces, ""):
        yield f"{notice}\r\n\r\n{first}"
    yield from pieces


def in_xml(pieces: Iterator[str], notice: str) -> Iterator[str]:
    # A comment cannot hold two hyphens, which an international domain name does.
    return _as_second_line(pieces, f"<!-- {notice.replace('--', '-%2D')} -->")


def _as_second_line(pieces: Iterator[str], line: str) -> Iterator[str]:
    yield next(pieces).replace("\n", f"\n{line}\n", 1)
    yield from pieces
