"""Throwaway databases, of the kind the suite is running on."""

import os
import re
import shutil
from contextlib import contextmanager
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg


@contextmanager
def new_database(like=None):
    """The URL of an empty database, or of a copy of another site's. SQLite needs no URL."""
    url = os.environ.get("DATABASE_URL", "")
    if not url.startswith("postgres"):
        yield ""
        return
    name = f"test_escrutinio_{uuid4().hex}"
    template = database_name(like) if like else "DEFAULT"
    with psycopg.connect(url, dbname="postgres", autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        try:
            yield re.sub(r"(://[^/]*/)[^?]*", rf"\g<1>{name}", url)
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def database_name(site):
    return urlsplit(site.env["DATABASE_URL"]).path[1:]


def copy_sqlite(source, target):
    """Give one site the other's SQLite database, if it has one."""
    for path in source.data_dir.glob("site.sqlite3*"):
        target.data_dir.mkdir(mode=0o700, exist_ok=True)
        shutil.copy(path, target.data_dir)
