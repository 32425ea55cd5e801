"""A work from a catalogue that abbreviates its publisher, for a moderator to unify."""

from bibliography import citations
from bibliography.demo.actions import approve
from bibliography.demo.cast import Cast
from bibliography.demo.clock import days_ago
from bibliography.formats.records import clean

ABBREVIATED = {
    "type": "book",
    "title": "Cervantes and the Mystery of Lawlessness",
    "author": "Forcione, Alban K.",
    "publisher": "Princeton Univ. Press",
    "publisher-place": "Princeton",
    "issued": "1984",
    "language": "en",
}


def play(cast: Cast) -> None:
    with days_ago(50):
        [citation] = citations.add(cast.collaborator, [clean(ABBREVIATED)])
        approve([citation.contribution], cast.moderator)
