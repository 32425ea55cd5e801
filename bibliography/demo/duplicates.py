"""Second records of listed works, as other catalogues have them, for a moderator to merge.

One gives only its author's initials, so he is listed twice as well.
"""

from bibliography import citations
from bibliography.demo.actions import approve
from bibliography.demo.cast import Cast
from bibliography.demo.clock import days_ago
from bibliography.duplicates import pairs
from bibliography.formats.records import clean
from bibliography.likely_people import scanning

AGAIN = {
    "type": "article-journal",
    "title": "Don Quixote: story or history?",
    "author": "Wardropper, B. W.",
    "container-title": "Mod. Philol.",
    "volume": "63",
    "page": "1-11",
    "issued": "1965",
    "language": "en",
}
UNDER_A_TRANSLATED_TITLE = {
    "type": "article-journal",
    "title": "El narrador en el Quijote: el retablo de maese Pedro",
    "author": "Haley, George",
    "container-title": "Modern Language Notes",
    "volume": "80",
    "page": "145-65",
    "issued": "1965",
    "language": "en",
}


def play(cast: Cast) -> None:
    with days_ago(45):
        added = citations.add(cast.collaborator, map(clean, (AGAIN, UNDER_A_TRANSLATED_TITLE)))
        approve([each.contribution for each in added], cast.moderator)
    pairs.scan()
    scanning.scan()
