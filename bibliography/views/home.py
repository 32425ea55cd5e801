from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from bibliography.discovery.panels import hot_panel
from bibliography.identity import editors
from bibliography.identity.services import featured_subjects
from bibliography.search import sidebar
from bibliography.search.criteria import Criteria, Sort
from bibliography.search.service import search
from bibliography.subjects.listing import overview, tree_for, with_works
from bibliography.translations.titles import add_translated_titles
from moderation.checklist.steps import checklist
from moderation.models import Member, Role
from moderation.permissions import can_manage_site

RECENT_WORKS = 6
WAYS_IN = 6
BROAD_SUBJECTS = 12
NARROWER_SUBJECTS = 5


def home(request: HttpRequest) -> HttpResponse:
    everything = search(Criteria())
    recent = search(Criteria(sort=Sort.ADDED))[:RECENT_WORKS]
    add_translated_titles(recent)
    tree = tree_for(everything)
    context = {
        "total": len(everything),
        "recent": recent,
        "hot": hot_panel() if everything else None,
        "editors": editors.shown(),
        "featured": with_works(everything, featured_subjects(tree)),
        "subjects": overview(everything, tree, broad=BROAD_SUBJECTS, narrower=NARROWER_SUBJECTS),
        "types": sidebar.choices(everything, "type")[:WAYS_IN],
        "languages": sidebar.choices(everything, "language")[:WAYS_IN],
        "checklist": checklist() if can_manage_site(request.user) else None,
        "is_unclaimed": not everything and not Member.objects.filter(role=Role.MODERATOR).exists(),
    }
    return render(request, "bibliography/home.html", context)
