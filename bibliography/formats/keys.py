"""Citation keys: made for records that have none, and made unique in an export."""

import re
import sqlite3
import weakref

from .base import Record
from .dates import year_of
from .markup import plain
from .text import to_ascii

_NOT_IN_KEY = re.compile(r"[^A-Za-z0-9_:./+-]+")


def make_key(record: Record) -> str:
    """A key such as "cervantes1605ingenioso"."""
    name = (record.get("author") or record.get("editor") or [{}])[0]
    who = re.findall("[a-z]+", to_ascii(name.get("family") or name.get("literal", "")).lower())
    what = re.findall("[a-z]{4,}", to_ascii(plain(record.get("title", ""))).lower())
    return f"{''.join(who[:1])[:30]}{year_of(record) or ''}{''.join(what[:1])[:30]}" or "item"


class UniqueKeys:
    """Hands out keys that BibTeX accepts, no two alike even when case is ignored."""

    def __init__(self) -> None:
        # A nameless database spills to a temporary file, so a long export's memory stays flat.
        self._taken = sqlite3.connect("", check_same_thread=False)
        self._taken.execute("CREATE TABLE keys (key TEXT PRIMARY KEY, uses INT) WITHOUT ROWID")
        weakref.finalize(self, self._taken.close)

    def take(self, record: Record) -> str:
        stem = _NOT_IN_KEY.sub("", to_ascii(record.get("citation-key", ""))) or make_key(record)
        key, run = stem, self._taken.execute
        while not run("INSERT OR IGNORE INTO keys VALUES (?, 1)", [key.lower()]).rowcount:
            run("UPDATE keys SET uses = uses + 1 WHERE key = ?", [stem.lower()])
            [(uses,)] = run("SELECT uses FROM keys WHERE key = ?", [stem.lower()])
            key = f"{stem}-{uses}"
        return key
