import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.utils import timezone

from bibliography.search import index
from escrutinio.models import Job
from moderation.models import Member
from reputation import tasks
from tests import factories
from tests.escrutinio.damage import found

pytestmark = pytest.mark.django_db


def test_scores_may_lag_while_a_recompute_is_queued(user):
    Member.objects.update(standing=50)
    tasks.queue_recompute()
    assert found() == set()
    Job.objects.update(state="failed", finished_at=timezone.now())
    assert found() == {"standing"}


def test_the_command_prints_the_problems_and_fails_until_they_are_mended():
    citation = factories.citation()
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM bibliography_fulltext")
    output = StringIO()
    with pytest.raises(CommandError, match="Problems found: 1"):
        call_command("check_integrity", "--json", stdout=output)
    (problem,) = json.loads(output.getvalue())["problems"]
    assert (problem["check"], problem["ids"]) == ("index-stale", [citation.pk])

    index.rebuild()
    output = StringIO()
    call_command("check_integrity", "--json", stdout=output)
    assert json.loads(output.getvalue()) == {"problems": []}
