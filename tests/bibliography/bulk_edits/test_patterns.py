import pytest

from bibliography.bulk_edits import patterns
from bibliography.bulk_edits.errors import Skip
from moderation.errors import Refusal


def replaced(old, new, text, *, is_pattern=True, ignore_case=False):
    return patterns.Replacer(old, new, is_pattern=is_pattern, ignore_case=ignore_case).replace(text)


@pytest.mark.parametrize(
    ("old", "new", "text", "result"),
    [
        (r"(\w+), (\w+)", r"\2 $1", "Núñez, José", "José Núñez"),
        (r"[\w-]+", "x", "Việt-Mường كتاب", "x x"),
        (r"\W+", "-", "año y día", "año-y-día"),
        (r"\d+", "#", "١٢ and 12", "# and #"),
        (r"\s", "_", "a\u00a0b c", "a_b_c"),
        (r"\bde\b", "of", "de de deñ óde, de", "of of deñ óde, of"),
        (r"(?i)\b(de|del)\b", r"<\1>", "Del dél de", "<Del> dél <de>"),
        (r"^", "The ", "Añ", "The Añ"),
        (r"$", ".", "Añ", "Añ."),
        (r".*", "all", "Añ", "all"),
        (r"x*", "-", "ñé", "-ñ-é-"),
        (r"(a)|b", r"[\1]", "ab", "[a][]"),
        (r"\\w", r"\\1 \$1 \0", r"\w", r"\1 $1 \w"),
        (r"(a+)+$", "x", "a" * 5000 + "!", "a" * 5000 + "!"),
    ],
    ids=lambda value: value[:20],
)
def test_a_pattern_knows_every_script(old, new, text, result):
    assert replaced(old, new, text) == result


def test_plain_text_has_no_special_signs_and_may_ignore_case():
    assert replaced("(e.)", r"\1", "(ed) (e.)", is_pattern=False) == r"(ed) \1"
    assert replaced("E\u0301tude", "x", "ÉTUDE étude", is_pattern=False, ignore_case=True) == "x x"
    assert replaced("étude", "x", "ÉTUDE", is_pattern=False) == "ÉTUDE"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("", "", "Type the text"),
        ("a" * 1001, "", "1000 characters"),
        ("(a", "", "missing"),
        ("a)(b", "", "cannot be used"),
        (r"(a)\1", "", "cannot be used"),
        (r"((a{1000}){1000}){1000}", "", "cannot be used"),
        (r".{900}.{900}", "", "too complex"),
        (r"a\bc", "", "edge"),
        (r"\ba|c\b", "", "edge"),
        (r"\C", "", "cannot be used"),
        ("(a)", r"\2", "no group 2"),
    ],
    ids=lambda value: value[:20],
)
def test_a_pattern_that_cannot_be_run_safely_or_rightly_is_refused(old, new, message):
    with pytest.raises(Refusal, match=message):
        replaced(old, new, "")


def test_a_result_cannot_grow_without_end():
    with pytest.raises(Skip) as raised:
        replaced(".+", r"\0" * 500, "a" * 100_000)
    assert raised.value.cause == "too_long"


def test_searches_that_each_read_the_whole_text_are_cut_off(monkeypatch):
    monkeypatch.setattr(patterns, "MAX_SECONDS", 0.01)
    with pytest.raises(Skip) as raised:
        replaced("a*b|a", "", "a" * 100_000)
    assert raised.value.cause == "too_slow"
