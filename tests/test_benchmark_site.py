"""The figures in docs/performance.md mean something only if the generated site is a sound one."""

import json
from io import StringIO
from itertools import islice

import pytest
from django.core.management import call_command

from benchmarks.scale import records
from benchmarks.scale.community import Community
from bibliography import citations
from bibliography.formats.records import clean
from bibliography.models import Citation
from moderation.models import Contribution, Vote


@pytest.mark.django_db
def test_the_generated_site_has_its_size_and_passes_the_integrity_check():
    citations.add(None, map(clean, islice(records.records("work"), 400)))
    Community().populate()
    for command in ("rebuild_search_index", "recompute_reputation"):
        call_command(command, stdout=StringIO())
    call_command("check_integrity", json=True, stdout=(output := StringIO()))
    assert json.loads(output.getvalue()) == {"problems": []}
    assert (Citation.objects.public().count(), Contribution.objects.count()) == (400, 2000)
    assert Vote.objects.count() == Contribution.objects.exclude(decided_by=None).count() > 1500
