"""Where the site's files are, and what the other settings build on."""

from pathlib import Path

import environ

from escrutinio import datadir
from escrutinio.environment import read, read_switch, time_zone

env = environ.Env()

PACKAGE_DIR = Path(__file__).resolve().parents[1]
IN_CHECKOUT = not (PACKAGE_DIR / "templates").is_dir()
TEMPLATE_DIR = (PACKAGE_DIR.parent if IN_CHECKOUT else PACKAGE_DIR) / "templates"
DATA_DIR = datadir.prepare(
    read(
        "ESCRUTINIO_DATA_DIR",
        Path,
        PACKAGE_DIR.parent / "data" if IN_CHECKOUT else Path("~/.escrutinio"),
    )
)

SECRET_KEY = env.str("ESCRUTINIO_SECRET_KEY", "") or datadir.secret_key(DATA_DIR)
DEBUG = read_switch("ESCRUTINIO_DEBUG", default=False)

LANGUAGE_CODE = read("ESCRUTINIO_DEFAULT_LANGUAGE", str.lower, "en")
LANGUAGES = [("en", "English"), ("es", "Español"), ("fr", "Français"), ("ar", "العربية")]
LOCALE_PATHS = [PACKAGE_DIR / "locale"]
TIME_ZONE = read("ESCRUTINIO_TIME_ZONE", time_zone, "UTC")
