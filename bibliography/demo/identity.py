"""The demo's introduction, featured subjects, editors and footer. Its Spanish is model-written."""

from bibliography.demo.cast import Cast
from bibliography.demo.clock import days_ago
from bibliography.identity import editors
from bibliography.models import Subject
from escrutinio.site_settings import Source
from moderation.site import settings

TEXTS = {
    "introduction": {
        "en": (
            "This bibliography follows Cervantes from the first printings of *Don Quixote* and "
            "the *Exemplary Novels* to their translators, editors, critics and film-makers.\n\n"
            "Anyone may add a work or correct a record. Colleagues check each contribution, and "
            "the editors classify and annotate what is accepted."
        ),
        "es": (
            "Esta bibliografía sigue a Cervantes desde las primeras impresiones del *Quijote* y "
            "las *Novelas ejemplares* hasta sus traductores, editores, críticos y cineastas.\n\n"
            "Cualquiera puede añadir una obra o corregir un registro. Otros colegas revisan cada "
            "contribución, y los editores clasifican y anotan lo aceptado."
        ),
    },
    "footer": {
        "en": "A demonstration. Its owners would name their publisher and funders here.",
        "es": "Una demostración. Aquí figurarían la entidad editora y quienes la financian.",
    },
}
FEATURED = ("Don Quixote", "Translations", "Film")


def play(cast: Cast) -> None:
    featured = [Subject.objects.get(name=name).pk for name in FEATURED]
    values = {**TEXTS, "featured_subjects": featured}
    with days_ago(100):
        unset = {name: v for name, v in values.items() if settings.source(name) == Source.DEFAULT}
        settings.change(None, unset)
        for member, role in ((cast.moderator, "General editor"), (cast.collaborator, "Editor")):
            editors.save(None, name=str(member), role=role, username=member.username)
