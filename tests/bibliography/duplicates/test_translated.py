"""One article under its own title and under a translated one."""

from importlib import import_module

import pytest
from django.apps import apps
from django.urls import reverse

from bibliography import citations
from bibliography.duplicates import certain, clustering, likely, matcher, pairs, tasks
from bibliography.formats.other_forms import parallel_titles
from bibliography.formats.records import clean
from bibliography.merging import works
from bibliography.models import Citation
from bibliography.models.likeness import LikenessKey
from escrutinio.jobs import run_due
from moderation import ledger
from moderation.bans import services as bans
from tests import factories
from tests.bibliography.duplicates.test_matcher import profile

ENGLISH = {
    "type": "article-journal",
    "title": "Wind speed and the wear of millstones",
    "author": "Tchaikovsky, Yuri",
    "container-title": "Journal of Agricultural History",
    "issued": "2005",
    "volume": "12",
    "issue": "3",
    "page": "123–145",
}
SPANISH = ENGLISH | {
    "title": "La velocidad del viento y el desgaste de las muelas",
    "container-title": "Revista de Historia Agraria",
    "page": "123-45",
}
RUSSIAN = {"title": "Скорость ветра и износ жерновов", "container-title": "Аграрная история"}
CHINESE = {"title": "风速与磨石的磨损", "container-title": "农业史研究"}
ARABIC = {"title": "سرعة الرياح وتآكل أحجار الرحى", "container-title": "مجلة التاريخ الزراعي"}
FROM_ONE = {"page": "1-20"}


def ground(ours, theirs):
    a, b = profile(ENGLISH, ours), profile(SPANISH, theirs)
    assert matcher.pairing(a, b) == matcher.pairing(b, a)
    return matcher.pairing(a, b)


def add(record, member=None):
    return citations.add(member, [clean(record)])[0]


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ({}, {}),
        ({"language": "en"}, {"language": "es", "issue": ""}),
        ({}, {"container-title": "J. Agric. Hist."}),
        ({}, {"container-title": "J. Agric. Hist.", "author": ""}),
        ({}, {"author": "Čajkovskij, Jurij"}),
        ({}, RUSSIAN | {"author": "Чайковский, Юрий"}),
        ({"author": "Wang, Xiaoming"}, CHINESE | {"author": "王小明"}),
        ({"author": "Tanaka, Ichiro"}, CHINESE | {"author": "田中, 一郎"}),
        ({"author": "Mahfouz, Naguib"}, ARABIC | {"author": "محفوظ, نجيب"}),
        (FROM_ONE, FROM_ONE),
    ],
)
def test_a_translated_title_in_the_same_place_is_a_likely_duplicate(ours, theirs):
    assert ground(ours, theirs) == "translated"


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ({}, {"author": "Otra, Eva"}),
        ({}, {"author": ""}),
        ({}, RUSSIAN | {"author": "Петров, Иван"}),
        ({}, {"title": "Sailcloth prices in the reign of Philip III"}),
        ({}, {"issued": "2006"}),
        ({}, {"volume": "13"}),
        ({}, {"page": "123-30"}),
        ({"DOI": "10.1/a"}, {"DOI": "10.1/b"}),
        ({"title": "A reply to my critics"}, {}),
        ({"page": "123"}, {"page": "123"}),
        ({"page": "123-4"}, {"page": "123-4"}),
        ({"title": "Review of Ejemplo, The mills"}, {"title": "Reseña de Prueba, Los batanes"}),
        (FROM_ONE, FROM_ONE | {"issue": "4"}),
        (FROM_ONE, FROM_ONE | {"container-title": "Anales Cervantinos"}),
        (FROM_ONE, FROM_ONE | CHINESE | {"author": "王小明"}),
    ],
)
def test_a_false_friend_is_not(ours, theirs):
    assert ground(ours, theirs) is None


def test_the_pair_is_found_among_other_years_of_that_volume_and_pages():
    crowd = [
        profile(ENGLISH, {"issued": str(y), "author": f"Zeta{y}, A."}) for y in range(1900, 1940, 2)
    ]
    russian = profile(SPANISH, RUSSIAN | {"author": "Чайковский, Юрий"})
    assert clustering.clusters([profile(ENGLISH), russian, *crowd]) == [[0, 1]]


def test_the_site_lists_the_pair_as_likely_and_says_why(client_for, moderator):
    english = add(ENGLISH)
    assert certain.fingerprint(clean(SPANISH)) != english.fingerprint
    [match] = likely.find_before_adding(moderator, clean(SPANISH))
    assert (match.citation, match.ground) == (english, "translated")
    add(SPANISH)
    pairs.scan()
    assert "seems to translate" in client_for(moderator).get(reverse("duplicates")).text


def test_an_upgrade_remakes_the_keys_in_jobs_and_then_scans(user, monkeypatch):
    monkeypatch.setattr(tasks, "CHUNK", 1)
    monkeypatch.setattr(tasks, "CHUNKS_PER_JOB", 2)
    add(ENGLISH), add(SPANISH), factories.citation(user)
    stored = LikenessKey.objects.values_list("citation", "key")
    before = set(stored.all())
    LikenessKey.objects.all().delete()
    import_module("bibliography.migrations.0024_likely_people").queue_jobs(apps, None)
    while run_due():
        pass
    assert set(stored.all()) == before
    assert pairs.waiting().get().ground == "translated"


def test_a_merge_keeps_the_other_title_until_it_is_undone(client_for, moderator):
    kept, duplicate = add(SPANISH), add(ENGLISH)
    address = reverse("merge_citations", args=[kept.pk, duplicate.pk])
    assert "as a parallel title" in client_for(moderator).get(address).text
    merge = works.propose(moderator, kept=kept, duplicate=duplicate)
    assert parallel_titles(Citation.objects.get(pk=kept.pk).record) == [ENGLISH["title"]]
    works.undo(moderator, merge)
    assert Citation.objects.get(pk=kept.pk).record == clean(SPANISH)


def test_a_ban_takes_the_kept_title_out_until_it_is_lifted(moderator, user):
    kept, duplicate = add(SPANISH), add(ENGLISH, user)
    ledger.vote(moderator, duplicate.contribution, approves=True)
    works.propose(moderator, kept=kept, duplicate=duplicate)
    ban = bans.ban(moderator, user, reason="Spam")
    run_due()
    assert Citation.objects.get(pk=kept.pk).record == clean(SPANISH)
    bans.lift(moderator, ban)
    run_due()
    assert parallel_titles(Citation.objects.get(pk=kept.pk).record) == [ENGLISH["title"]]
