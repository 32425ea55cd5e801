"""No test here may reach the database: pytest-django would fail it."""

import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from reputation.engine import registry

HEADER = "item,rater,value,time\n"
WORKED = HEADER + "P1,A,90\nP1,B,70\nP1,C,30\nP2,A,70\nP2,B,70\n"


@pytest.fixture
def warnings():
    return StringIO()


@pytest.fixture
def run(tmp_path, warnings):
    def run(text, *arguments, encoding="utf-8"):
        path = tmp_path / "ratings.csv"
        path.write_bytes(text.encode(encoding))
        return call_command("score_ratings", path, *arguments, stdout=StringIO(), stderr=warnings)

    return run


@pytest.fixture
def means(run):
    def means(text, *arguments, **file):
        return json.loads(run(text, "--json", "--backend=average", *arguments, **file))["items"]

    return means


def test_by_default_it_gives_the_worked_values_of_arm(run):
    result = json.loads(run(WORKED + "P3,D,10", "--json"))
    assert result["items"] == pytest.approx({"P1": 66.902, "P2": 70, "P3": None}, abs=0.1)
    raters = [result["raters"][name] for name in "ABC"]
    assert raters == pytest.approx([70.27, 77.46, 50.49], abs=0.1)
    assert result["counts"] == {"P1": 3, "P2": 2, "P3": 1}


@pytest.mark.parametrize("name", registry.BUILT_IN)
def test_a_backend_scores_the_file_or_says_that_it_cannot(run, name):
    if registry.load(name).supports_quality:
        assert 30 < json.loads(run(WORKED, "--json", "--backend", name))["items"]["P1"] < 90
    else:
        with pytest.raises(CommandError, match=f"'{name}' does not offer quality"):
            run(WORKED, "--backend", name)


def test_scores_are_on_the_scale_of_the_file_and_ids_stay_text(means):
    scores = means(HEADER + "007,a,-2\n007,b,1\n7,a,2", "--scale", "-2", "2")
    assert scores == pytest.approx({"007": -0.5, "7": 2})


def test_intervals_are_on_the_scale_of_the_file(run):
    text = HEADER + "x,a,1002\nx,b,1003\nx,c,1004.5"
    result = json.loads(run(text, "--json", "--backend=calibrated", "--scale", "1000", "1010"))
    low, high = result["intervals"]["x"]
    assert 1000 <= low < result["items"]["x"] < high <= 1010


def test_it_reads_what_a_european_spreadsheet_saves(means):
    text = "Reseñas;;\r\n\r\nValue;Item;Rater\r\n7,5;Año;Ana\r\n8,5;Año;Bo\r\n;;\r\n"
    assert means(text, encoding="cp1252") == pytest.approx({"Año": 8})


@pytest.mark.parametrize(
    ("first", "second", "kept", "skipped_line"),
    [("", "", 20, 2), ("2026/2/1", "2026-01-31 14:00", 10, 3), ("5", "1970-01-01T00:01Z", 20, 2)],
)
def test_the_later_of_two_ratings_counts(means, warnings, first, second, kept, skipped_line):
    assert means(f"{HEADER}x,a,10,{first}\nx,a,20,{second}") == pytest.approx({"x": kept})
    assert f"line {skipped_line}: skipped, as 'a' rates 'x' again" in warnings.getvalue()


@pytest.mark.parametrize("twin", ["AÑO 1", "An\u0303o 1", "Año\xa01", "Año 1."])
def test_names_that_look_alike_stay_apart_with_a_warning(means, warnings, twin):
    assert means(f"{HEADER}Año 1,a,50\n{twin},b,100") == {"Año 1": 50, twin: 100}
    assert f"line 3: item “{twin}” is spelled otherwise on line 2" in warnings.getvalue()


def test_a_count_of_days_is_not_silently_read_as_seconds(run, warnings):
    run(HEADER + "x,a,50,46035")
    assert "line 2: a number in the time column is seconds" in warnings.getvalue()


@pytest.mark.parametrize(
    ("later", "earlier"),
    [
        ("01/02/2026", "31/01/2026 14:00"),
        ("2/1/2026", "1/31/2026"),
        ("1/31/2026 1:05:11 PM", "1/31/2026 11:05:11 AM"),
        ("31.01.2026 9:00", "01.01.2026 12:30 AM"),
    ],
)
def test_a_column_that_shows_the_order_of_its_dates_is_read(means, later, earlier):
    assert means(f"{HEADER}x,a,10,{later}\nx,a,20,{earlier}") == {"x": 10}


def test_percentages_are_shares_of_the_scale_and_n_a_is_no_value(means):
    assert means(HEADER + "x,a,50%\nx,b,N/A\ny,a,100 %", "--scale", "1", "5") == {"x": 3, "y": 5}


def test_a_unanimous_rating_comes_back_exactly(means):
    assert means(HEADER + "x,a,1\ny,a,2", "--scale", "0", "3") == {"x": 1, "y": 2}


def test_an_item_that_awaits_its_rating_is_unknown(means, warnings):
    assert means(HEADER + "x,a,50\ny,a,") == {"x": 50, "y": None}
    assert "line 3: skipped" in warnings.getvalue()


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("x,a,101", "line 2: value “101” is off the scale of 0 to 100"),
        ("x,a,nan", "line 2: value “nan” is not a number"),
        ("x,,5", "line 2: rater “” is empty"),
        ("x,a,5,01/02/2026", "line 2: time “01/02/2026” may have the day or the month first"),
        ("x,a,5,31/01/2026\nx,b,5,01/31/2026", "line 2: time “31/01/2026” may have the day"),
        ("x,a,5,2026-02-30", "line 2: time “2026-02-30” is not a time"),
        ("x,a,5,1800000000000", "line 2: time “1800000000000” is not a time"),
        ("", "has no ratings"),
    ],
)
def test_a_bad_row_is_named(run, rows, message):
    with pytest.raises(CommandError, match=message):
        run(HEADER + rows)


@pytest.mark.parametrize("scale", [("5", "1"), ("1", "1"), ("0", "inf"), ("nan", "1")])
def test_a_scale_must_rise(run, scale):
    with pytest.raises(CommandError, match="--scale takes two finite numbers"):
        run(WORKED, "--scale", *scale)


def test_the_table_puts_the_best_first_and_keeps_names_inert(run):
    lines = run(WORKED + "\x1b[2J,D,10").splitlines()
    assert [line.split()[0] for line in lines[:4]] == ["Item", "P2", "P1", r"'\x1b[2J'"]
    assert lines[3].split()[1:] == ["unknown", "1"]
    assert lines[5].startswith("Rater")
    assert lines[6].startswith("B ")
