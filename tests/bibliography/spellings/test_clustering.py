import subprocess
import sys

import pytest

from bibliography.spellings.clustering import clusters
from bibliography.spellings.fields import Field, usages

JOURNAL, PUBLISHER, PLACE, SERIES, KEYWORD = Field


def article(journal, volume=None, year=None, **more):
    dated = {"volume": str(volume), "issued": {"date-parts": [[year]]}} if year else {}
    return {JOURNAL.value: journal, **dated, **more}


def found(*given, field=JOURNAL):
    records = [{field.value: each} if isinstance(each, str) else each for each in given]
    return [set(cluster) for cluster in clusters(usages(records, field), field)]


@pytest.mark.parametrize(
    ("field", "spellings"),
    [
        (JOURNAL, ("Anales Cervantinos", "Anales cervantinos.", "<i>Anales Cervantinos</i>")),
        (JOURNAL, ("Língua & Cultura", "The Lingua and Cultura")),
        (JOURNAL, ("Revue d’études rurales", "Revue des Etudes Rurales")),
        (JOURNAL, ("مجلة الأدب", "مجلة الادب")),
        (JOURNAL, ("Journal of Hispanic Philology", "Journal of Hispanic Philolgy")),
        (JOURNAL, ("Modern Language Notes", "Mod. Lang. Notes", "Mod Lang Notes", "M. Lang. N.")),
        (JOURNAL, ("Proceedings of the National Academy", "Proc. Natl. Acad.")),
        (JOURNAL, ("Nueva Revista de Filología Hispánica", "NRFH", "N.R.F.H.")),
        (JOURNAL, ("Hispanic Review", "Hispanic Review (HR)")),
        (JOURNAL, ("Golden-Age Studies", "The Golden Age Studies Journal")),
        (JOURNAL, ("Golden Age Studies", "Golden Age Studies: A Journal of Letters and Arts")),
        (JOURNAL, ("Third Congress of Hispanists", "3rd Congress of Hispanists")),
        (JOURNAL, ("Physical Review B", "Phys. Rev. B")),
        (PUBLISHER, ("Brill", "E. J. Brill", "Brill Publishers, Inc.")),
        (PUBLISHER, ("Oxford University Press", "Oxford Univ. Press")),
        (PLACE, ("Newark", "Newark, DE", "Newark, Del.", "Newark, Delaware")),
        (PLACE, ("Albany, N.Y.", "Albany, New York")),
        (SERIES, ("Publications in Modern Philology", "Publ. in modern philology")),
        (KEYWORD, ("windmill", "Windmills", "wind-mills")),
        (KEYWORD, ("parody", "parodies")),
        (KEYWORD, ("picaresque novel", "picarseque novel")),
    ],
)
def test_spellings_of_one_name_join(field, spellings):
    assert found(*spellings, field=field) == [set(spellings)]


@pytest.mark.parametrize(
    ("field", "spellings"),
    [
        (JOURNAL, ("Acta Literaria, Series A", "Acta Literaria, Series B", "Acta Literaria")),
        (JOURNAL, ("Physical Review A", "Phys. Rev. B", "Physical Review", "Physical Review E")),
        (JOURNAL, ("2nd Congress of Hispanists", "3rd Congress of Hispanists")),
        (JOURNAL, ("Twelfth Congress of Hispanists", "Twentieth Congress of Hispanists")),
        (JOURNAL, ("Actas del Congreso XXVII", "Actas del Congreso XXVIII")),
        (JOURNAL, ("Cervantes Papers 1998", "Cervantes Papers 1999", "Cervantes Papers")),
        (JOURNAL, ("Estudios Cervantinos I", "Estudios Cervantinos II", "Estudios Cervantinos")),
        (JOURNAL, ("Romance Notes", "Romance Notes: Journal Supplement")),
        (JOURNAL, ("Journal of Linguistics", "Linguistics")),
        (JOURNAL, ("Language", "Languages")),
        (JOURNAL, ("Asia Review", "Asiatic Review")),
        (JOURNAL, ("Cervantes: his life", "Cervantes: his works", "Cervantes")),
        (JOURNAL, ("MLN", "Modern Language Notes")),
        (JOURNAL, ("???", "—")),
        (PUBLISHER, ("Yale University", "Yale University Press")),
        (PLACE, ("Cambridge", "Cambridge, MA", "Cambridge, England")),
        (PLACE, ("London", "London, New York", "New York")),
        (PLACE, ("London", "London", "London, Ontario")),
        (KEYWORD, ("phonetics", "phonemics")),
        (KEYWORD, ("Irish literature", "Idish literature")),
        (KEYWORD, ("C", "C++", "C#")),
    ],
)
def test_different_names_stay_apart(field, spellings):
    assert found(*spellings, field=field) == []


RIVALS = (
    article("Modern Language Notes", 80, 1965, ISSN="0026-7910"),
    article("Modern Linguistic News", 3, 1990),
)


@pytest.mark.parametrize("short", ["MLN", "Mod. L. N."])
def test_an_abbreviation_of_two_journals_joins_the_one_that_its_records_bear_out(short):
    assert found(*RIVALS, short) == []
    assert found(*RIVALS, article(short, 85, 1970)) == [{short, "Modern Language Notes"}]
    assert found(*RIVALS, article(short, 5, 1992)) == [{short, "Modern Linguistic News"}]
    assert found(*RIVALS, article(short, ISSN="00267910")) == [{short, "Modern Language Notes"}]


def test_one_volume_in_distant_years_keeps_an_abbreviation_apart():
    assert found(RIVALS[0], article("Mod. Lang. Notes", 80, 2015)) == []


def test_a_books_title_joins_its_longer_form_only_in_the_same_year():
    short = "Collected Essays on Cervantes and the Spanish Golden Age in Hon"
    for long in (f"{short}our of a Friend", f"{short}: a tribute"):
        assert found(article(short, "", 1990), article(long, "", 1990)) == [{short, long}]
        assert found(article(short, "", 1990), article(long, "", 1995)) == []


def test_keywords_are_counted_one_by_one_and_once_for_a_work():
    used = usages([{"keyword": "irony, parody|irony"}, {"keyword": "parody"}], KEYWORD)

    assert {text: usage.count for text, usage in used.items()} == {"irony": 1, "parody": 2}


def test_the_order_of_the_records_does_not_matter():
    records = [*RIVALS, article("MLN", 85, 1970), "Modern language notes", "Mod. Lang. Notes"]

    assert found(*records) == found(*reversed(records)) != []


@pytest.mark.once
def test_clustering_needs_no_django():
    code = "import sys, bibliography.spellings.clustering; sys.exit('django' in sys.modules)"

    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
