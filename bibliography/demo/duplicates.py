"""A second record of a listed work, as another catalogue has it, for a moderator to merge.

It gives only its author's initials, so he is listed twice as well.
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


def play(cast: Cast) -> None:
    with days_ago(45):
        [citation] = citations.add(cast.collaborator, [clean(AGAIN)])
        approve([citation.contribution], cast.moderator)
    pairs.scan()
    scanning.scan()
