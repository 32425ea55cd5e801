import pytest

from bibliography import faults
from tests.factories import record


def found(**fields):
    return faults.names_in(faults.bits_of(record(**fields)))


@pytest.mark.parametrize(
    ("fields", "fault", "quoted"),
    [
        ({"issued": "19893"}, "date", "19893"),
        ({"issued": "2999"}, "date", "2999"),
        ({"issued": "2004-02-30"}, "date", "2004-02-30"),
        ({"original_date": "1895-1809"}, "date", "1895-1809"),
        ({"ISBN": "0-306-40615-3"}, "isbn", "0-306-40615-3"),
        ({"ISBN": "0306406152 (cloth), 978 0 306 40615 8"}, "isbn", "978 0 306 40615 8"),
        ({"ISBN": "979-10-90636-07-2"}, "isbn", "979-10-90636-07-2"),
        ({"title": r"On \emph{Persiles}"}, "markup", r"\emph"),
        ({"title": r"$x$ and \foo and $y$"}, "markup", r"\foo"),
        ({"author": r"Garc\'ia, Ana"}, "markup", r"\'"),
        ({"publisher": "Taylor &amp; Francis"}, "markup", "&amp;"),
        ({"container_title": "Caf&#233;"}, "markup", "&#233;"),
        ({"abstract": "The end.</p>"}, "markup", "</p>"),
        ({"title": "Half <sub>open"}, "markup", "<sub>"),
        ({"title": 'A <font size="2">word'}, "markup", '<font size="2">'),
        ({"title": "Al[Sub 2]O[Sub 3]"}, "markup", "[Sub 2]"),
        ({"title": "Poésie".encode().decode("cp1252")}, "markup", "Ã©"),
        ({"title": "Sancho’s".encode().decode("cp1252")}, "markup", "â€™"),
        ({"title": "Дон".encode().decode("cp1252")}, "markup", "Ð”Ð¾"),
        ({"title": "Espa\ufffda"}, "markup", "\ufffd"),
        ({"title": "DON QUIJOTE"}, "capitals", "capitals"),
        ({"title": "THE MAN OF <i>LA MANCHA</i>"}, "capitals", "capitals"),
        ({"title": "INTRODUCTION"}, "capitals", "capitals"),
        ({"title": "ХИТРОУМНЫЙ ИДАЛЬГО"}, "capitals", "capitals"),
    ],
)
def test_a_fault_is_found_and_quoted(fields, fault, quoted):
    assert found(**fields) == [fault]
    [(_field, sentence)] = faults.FAULTS[fault].find(record(**fields))
    assert quoted in sentence


@pytest.mark.parametrize(
    "fields",
    [
        *({"issued": x} for x in ("forthcoming", "1998-99", "250 BC", "1968 [1940]", "1988-")),
        *({"ISBN": x} for x in ("080442957x", "979-10-90636-07-1", "0306406152 9780306406157")),
        {"ISBN": "1234-5678 2345-6789"},
        {"title": "<i>Don Quixote</i> and H<sub>2</sub>O"},
        {"title": r"Bounds on $\alpha$ and \(\beta\)"},
        {"title": "The letters <b> and <th>, where a < b > c"},
        {"title": "R&D; or, Q & A"},
        {"title": "“IRMÃ” e São Paulo"},
        {"note": r"Typeset with \LaTeX", "URL": "https://example.org/?a=1&amp;b=2"},
        *(
            {"title": x}
            for x in ("UNESCO", "IEEE ICASSP 2004", "1605", "دون كيخوته", "ᏣᎳᎩ ᎦᏬᏂᎯᏍᏗᏍᎩ")
        ),
        {"title": "CRISPR-CAS 系统在植物基因组编辑中的应用研究"},
    ],
)
def test_what_is_sound_is_no_fault(fields):
    assert found(**fields) == []


def test_a_record_can_have_every_fault():
    assert found(title="DON QUIJOTE &#233;", issued="19893", ISBN="0306406153") == [*faults.FAULTS]
