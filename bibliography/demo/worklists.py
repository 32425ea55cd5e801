"""Real works as a careless catalogue has them, so that the worklists have something to show."""

from bibliography import citations
from bibliography.demo.cast import Cast
from bibliography.demo.clock import days_ago
from bibliography.formats.records import clean
from bibliography.worklists import tasks

CARELESS = (
    {
        "title": "SENTIDO Y FORMA DE LAS NOVELAS EJEMPLARES",
        "author": "Casalduero, Joaquín",
        "issued": "1943",
    },
    {
        "title": "Nuevos deslindes cervantinos",
        "author": "Avalle-Arce, Juan Bautista",
        "issued": "19755",
        "publisher": "Ariel",
        "language": "es",
    },
    {
        "title": r"Cervantes' Christian Romance: A Study of \emph{Persiles y Sigismunda}",
        "author": "Forcione, Alban K.",
        "issued": "1972",
        "publisher": "Princeton University Press",
    },
    {
        "title": "Roman des origines et origines du roman",
        "author": "Robert, Marthe",
        "issued": "1972",
        "publisher": "Grasset",
    },
)


def play(cast: Cast) -> None:
    # Long enough ago that the home page does not lead with them.
    with days_ago(200):
        citations.add(cast.moderator, [clean({"type": "book", **each}) for each in CARELESS])
    tasks.detect_languages()
