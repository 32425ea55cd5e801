"""The demo's editors finish the drafts, add a page and choose a licence. It is model-translated."""

import re

from bibliography.demo.cast import Cast
from bibliography.demo.clock import days_ago
from bibliography.site_pages import reading, services, standard
from escrutinio.site_settings import Source
from moderation.site import settings

# A draft's paragraph in italics is one that the editors are to replace.
_UNDECIDED = re.compile(r"^\*.*\*$", re.M)
_UNTIL_DECIDED = re.compile(r"^\*.*\*\n\n.*:\n\n(?=>)", re.M)

# By page and language, what takes the place of each such paragraph.
DECISIONS: dict[str, dict[str, tuple[str, ...]]] = {
    standard.ABOUT: {
        "en": (
            "Editions, translations, studies and films of Miguel de Cervantes, in any language, "
            "from *La Galatea* (1585) to the present. Passing mentions are left out.",
            "Nobody: this is a demonstration. The works are real, and the members are invented.",
        ),
        "es": (
            "Ediciones, traducciones, estudios y películas de Miguel de Cervantes, en cualquier "
            "lengua, desde *La Galatea* (1585) hasta hoy. Quedan fuera las menciones de paso.",
            "Nadie: es una demostración. Las obras son reales, y los miembros, inventados.",
        ),
        "fr": (
            "Éditions, traductions, études et films de Miguel de Cervantes, en toute langue, de "
            "*La Galatea* (1585) à nos jours. Les simples mentions sont exclues.",
            "Personne : c’est une démonstration. Les œuvres sont réelles, les membres inventés.",
        ),
        "ar": (
            "طبعات أعمال ميغيل دي ثيربانتس وترجماتها والدراسات والأفلام عنها، بأي لغة، من سنة "
            "1585 إلى اليوم. وتُستبعد الإشارات العابرة.",
            "لا أحد: هذا عرض تجريبي. الأعمال حقيقية، والأعضاء متخيَّلون.",
        ),
    },
    standard.GUIDELINES: {
        "en": ("Give names and titles as the title page does. Review the work, not its author.",),
        "es": ("Dé los nombres y títulos como en la portada. Reseñe la obra, no a su autor.",),
        "fr": (
            "Suivez la page de titre pour les noms et les titres. Jugez l’œuvre, non l’auteur.",
        ),
        "ar": ("اكتب الأسماء والعناوين كما في صفحة العنوان. وراجِع العمل لا مؤلفه.",),
    },
    standard.CITING: {
        "en": ("Give this, and the day on which you consulted it:",),
        "es": ("Dé esto, y el día en que la consultó:",),
        "fr": ("Donnez ceci, et le jour où vous l’avez consultée :",),
        "ar": ("اذكر ما يلي، مع يوم اطلاعك عليها:",),
    },
    standard.PRIVACY: {
        "en": (
            "Whoever started this demonstration. Its accounts are shared: enter nothing personal.",
            "The demonstration keeps its data on the computer that runs it.",
        ),
        "es": (
            "Quien inició esta demostración. Sus cuentas son compartidas: no dé datos personales.",
            "La demostración guarda sus datos en el ordenador que la ejecuta.",
        ),
        "fr": (
            "Qui a lancé cette démonstration. Ses comptes sont partagés : rien de personnel ici.",
            "La démonstration garde ses données sur l’ordinateur qui l’exécute.",
        ),
        "ar": (
            "من شغّل هذا العرض التجريبي. حساباته مشتركة، فلا تُدخل أي بيانات شخصية.",
            "يحفظ العرض التجريبي بياناته على الحاسوب الذي يشغّله.",
        ),
    },
}
CHRONOLOGY = """The first editions, by which the bibliography dates each work.

| Year | Work | Place |
|---|---|---|
| 1585 | *La Galatea* | Alcalá de Henares |
| 1605 | *Don Quijote*, first part | Madrid |
| 1613 | *Novelas ejemplares* | Madrid |
| 1615 | *Don Quijote*, second part | Madrid |"""
POSTHUMOUS = "\n| 1617 | *Los trabajos de Persiles y Sigismunda* | Madrid |"


def play(cast: Cast) -> None:
    """Whatever the site's real owner has written or chosen already is left alone."""
    with days_ago(230):
        for page in reading.unfinished():
            if not page.written:
                _finish(page.slug)
        if settings.source("licence") == Source.DEFAULT:
            settings.change(None, {"licence": "CC0-1.0"})
    if not reading.find("chronology"):
        with days_ago(120):
            services.create(None, "en", "Chronology", CHRONOLOGY)
        with days_ago(60):
            services.write(None, "chronology", "en", "Chronology", CHRONOLOGY + POSTHUMOUS)


def _finish(slug: str) -> None:
    drafts = standard.drafts(slug)
    for language, decisions in DECISIONS[slug].items():
        # The advice for the meantime goes with the question.
        text = _UNTIL_DECIDED.sub("*?*\n\n", drafts[language].text)
        for decision in decisions:
            text = _UNDECIDED.sub(decision, text, count=1)
        services.write(None, slug, language, drafts[language].title, text)
