import pytest

from bibliography.duplicates import clustering, matcher
from bibliography.duplicates.profiles import Profile
from bibliography.formats.records import clean

TITLE = "Wind speed and the wear of millstones in La Mancha"
ARTICLE = {
    "type": "article-journal",
    "title": TITLE,
    "author": "Ejemplo, Ana María and van Prueba, Luis",
    "container-title": "Journal of Agricultural History",
    "issued": "2005",
    "volume": "12",
    "issue": "3",
    "page": "1234-1256",
}
BOOK = {"type": "book", "title": "A History of Windmills", "author": "Ejemplo, Ana"}
BOOK |= {"issued": "2005", "language": "en"}
UNPLACED = {"volume": "", "issue": "", "page": ""}


def profile(base, changes=None):
    return Profile.of(clean({k: v for k, v in (base | (changes or {})).items() if v}))


def paired(a, b):
    assert matcher.pairing(a, b) == matcher.pairing(b, a)
    return matcher.pairing(a, b) is not None


@pytest.mark.parametrize(
    "changes",
    [
        {"container-title": "J Agric Hist", **UNPLACED},
        {"author": "Ejemplo, A. M. and Prueba, L."},
        {"page": "1234-56"},
        {"page": "1234"},
        {"title": f"[{TITLE.upper()}]. [Spanish] [12 refs]", **UNPLACED},
        {"title": TITLE.replace("millstones", "milstones"), **UNPLACED},
        {"title": f"{TITLE}: a survey", **UNPLACED},
        {"issued": "2004", **UNPLACED},
        {"author": "", "issued": "", "container-title": "", **UNPLACED},
        {"title": ""},
        {"title": f"{TITLE}: repairs in response to storms", **UNPLACED},
        {"volume": "", "issue": "12", "page": "3"},
        {"container-title": "Nogyoshi Kenkyu", "page": ""},
    ],
)
def test_another_description_of_an_article_is_a_duplicate(changes):
    assert paired(profile(ARTICLE), profile(ARTICLE, changes))


@pytest.mark.parametrize(
    "changes",
    [
        {"title": f"Erratum: {TITLE}", **UNPLACED},
        {"title": f"{TITLE}: reply", **UNPLACED},
        {"title": f"{TITLE}. Part II", **UNPLACED},
        {"title": TITLE.replace("wear", "cost"), **UNPLACED},
        {"issue": "Suppl 1", "page": "S45"},
        {"type": "paper-conference", "container-title": "Congress of Millers", **UNPLACED},
        {"author": "Otra, Eva", **UNPLACED},
        {"issued": "2009", **UNPLACED},
        {"title": f"{TITLE} (vol 12, pg 1234, 2005)", **UNPLACED},
        {"title": f"{TITLE} (J Agric Hist (2005) 12 (1234-1256))", **UNPLACED},
        {"title": "Sailcloth prices in Castile under Philip III", "issue": "4"},
    ],
)
def test_a_related_publication_is_not_a_duplicate(changes):
    assert not paired(profile(ARTICLE), profile(ARTICLE, changes))


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        ({"edition": "2nd ed."}, {"edition": "Second"}, True),
        ({"volume": "II"}, {"volume": "2"}, True),
        ({"ISBN": "0-306-40615-2"}, {"ISBN": "9780306406157", "issued": "2006"}, True),
        ({"edition": "2"}, {"edition": "3"}, False),
        ({}, {"edition": "2", "issued": "2010"}, False),
        ({}, {"issued": "2010"}, False),
        ({"volume": "1", "ISBN": "0306406152"}, {"volume": "2", "ISBN": "0306406152"}, False),
        ({}, {"language": "es"}, False),
        ({"translator": "Prueba, Luis"}, {"translator": "Otra, Eva"}, False),
        ({"DOI": "10.1/a"}, {"DOI": "10.1/b"}, False),
    ],
)
def test_editions_volumes_and_translations_are_told_apart(ours, theirs, expected):
    assert paired(profile(BOOK, ours), profile(BOOK, theirs)) is expected


@pytest.mark.parametrize(
    "changes", [{"type": "thesis"}, {"title": "A History of Windmills: a guide", "issued": ""}]
)
def test_another_type_or_an_undated_longer_title_is_only_a_doubt(changes):
    assert matcher.compare(profile(BOOK), profile(BOOK, changes)).is_doubtful


def test_two_databases_ways_of_titling_one_correction_are_duplicates():
    notes = ("(vol 11, pg 34, 2004)", "(Journal of Agricultural History (2004) 11 (34-56))")
    assert paired(*(profile(ARTICLE, {"title": f"{TITLE} {n}", "page": "99"}) for n in notes))


@pytest.mark.parametrize(
    ("title", "expected"), [("Author index", False), ("Price index trends", True)]
)
def test_a_heading_needs_a_place(title, expected):
    record = profile(ARTICLE, {"title": title, **UNPLACED})
    assert paired(record, record) is expected


def test_a_title_that_returns_year_after_year_needs_a_place():
    def column(*years, **place):
        changes = {"title": "From the miller's notebook", **UNPLACED, **place}
        return [profile(ARTICLE, changes | {"issued": str(year)}) for year in years]

    assert clustering.clusters(column(2001, 2001, 2003)) == [[0, 1]]
    assert clustering.clusters(column(2001, 2001, 2003, 2005)) == []
    assert clustering.clusters(column(2001, 2001, 2003, 2005, page="7")) == [[0, 1]]


def test_a_sparse_record_does_not_join_two_editions():
    books = [profile(BOOK, {"edition": edition}) for edition in ("2", "", "3")]
    assert [len(cluster) for cluster in clustering.clusters(books)] == [2]


def test_copies_are_found_in_a_crowd_of_one_title_and_author():
    columns = [
        profile(ARTICLE, {"title": "Editorial", "volume": str(number), "page": "1"})
        for number in range(1, 101)
    ]
    assert clustering.clusters(columns * 2) == [[n, n + 100] for n in range(100)]
    assert clustering.clusters(columns[:1] * 50) == [list(range(50))]


@pytest.mark.parametrize(
    ("base", "one", "other"),
    [
        (BOOK, {"editor": "Otra, Eva"}, {"editor": "Tercero, Juan"}),
        (BOOK, {"publisher": "Molino Press"}, {"publisher": "Aspa University Press"}),
        (BOOK, {"note": "Vol. 1"}, {"note": "Vol. II"}),
        (BOOK, {"title": "Simulating Mills in C"}, {"title": "Simulating Mills in C++"}),
        (BOOK | {"ISBN": "9780306406157"}, {"title": "Mills: Sails"}, {"title": "Mills: Stones"}),
        (ARTICLE | UNPLACED, {"title": f"{TITLE} for men"}, {"title": f"{TITLE} for women"}),
        (ARTICLE | UNPLACED, {"title": f"Microscopic {TITLE}"}, {"title": f"Macroscopic {TITLE}"}),
    ],
)
def test_a_small_difference_can_make_another_work(base, one, other):
    assert not paired(profile(base, one), profile(base, other))


@pytest.mark.parametrize(
    ("base", "one", "other"),
    [
        (BOOK, {"publisher": "M.I.T. Press"}, {"publisher": "The MIT Press"}),
        (BOOK, {"publisher": "OUP"}, {"publisher": "Oxford University Press"}),
        (BOOK, {"editor": "Otra, Eva"}, {}),
        (ARTICLE | UNPLACED, {"title": f"Pre-modern {TITLE}"}, {"title": f"Premodern {TITLE}"}),
    ],
)
def test_another_spelling_of_it_does_not(base, one, other):
    assert paired(profile(base, one), profile(base, other))
