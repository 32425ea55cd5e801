"""A profile for Cervantes, and Latin forms of two Russian names. The forms are model-written."""

from bibliography import people
from bibliography.demo.cast import Cast
from bibliography.demo.clock import days_ago
from bibliography.person_profiles import services

PROFILES = {
    "Cervantes Saavedra, Miguel de": {
        "variants": "Мигель де Сервантес\nميغيل دي ثيربانتس",
        "note": "1547–1616",
        "viaf": "17220427",
        "wikidata": "Q5682",
    },
    "Тургенев, Иван": {
        "preferred_name": "Turgenev, Ivan",
        "variants": "Иван Тургенев\nIvan Tourgueniev",
    },
    "Шкловский, Виктор": {"variants": "Viktor Shklovsky\nVictor Chklovski"},
}


def play(cast: Cast) -> None:
    with days_ago(60):
        for name, profile in PROFILES.items():
            services.edit(cast.moderator, people.directory("").get(sort_name=name), profile)
