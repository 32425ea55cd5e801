import pytest

from bibliography.likely_people import names
from bibliography.likely_people.names import Name


def similar(*written):
    return names.similar(dict(enumerate(map(Name.of, written))))


@pytest.mark.parametrize(
    ("one", "other", "likeness"),
    [
        ("Adams, Karen", "Adams, Karen L.", "fuller"),
        ("Adams, Karen L.", "Adams, Karen Lee", "fuller"),
        ("Adams, K. L.", "Adams, Karen Lee", "initials"),
        ("Adams, KL", "Adams, Karen Lee", "initials"),
        ("Jones, Robert", "Jones, Robert, Jr.", "fuller"),
        ("García, Ana", "García López, Ana", "fuller"),
        ("van Prueba, Luis", "Prueba, Luis", "fuller"),
        ("Wang, Xiao-ming", "Wang, Xiaoming", "spacing"),
        ("Wang Xiaoming", "Wang, Xiaoming", "spacing"),
        ("Xiaoming, Wang", "Wang, Xiao-ming", "order"),
        ("Karen Adams", "Adams, Karen", "order"),
        ("Wardropper, Bruce", "Wardroper, Bruce", "spelling"),
        ("Vardropper, Bruce", "Wardropper, Bruce", "spelling"),
        ("Adams, Katherine", "Adams, Katharine", "spelling"),
        ("Adams, Chris", "Adams, Christopher", "shortened"),
        ("Иванов, П.", "Иванов, Пётр", "initials"),
        ("Adams, Karen L.", "Adams, Karen M.", None),
        ("Adams, Karen", "Adams, Kevin", None),
        ("Adams, L.", "Adams, Karen L.", None),
        ("Adams", "Adams, Karen", None),
        ("Jones, Robert, Sr.", "Jones, Robert, Jr.", None),
        ("Chan, Wei", "Chen, Wei", None),
        ("Wardropper, B.", "Wardroper, B.", None),
    ],
)
def test_how_two_names_are_alike(one, other, likeness):
    for pair in ((one, other), (other, one)):
        assert [each.likeness for each in similar(*pair)] == ([likeness] if likeness else [])


def test_two_common_surnames_are_not_a_misspelling():
    others = [f"{s}, {g}" for s in ("Hansen", "Hanson") for g in ("Ana", "Bo", "Cy")]
    found = similar("Hansen, Peter", "Hanson, Peter", *others)
    assert found == []


def test_an_initial_counts_the_different_people_whom_it_fits():
    found = similar("Adams, K.", "Adams, Karen", "Adams, Karen L.", "Adams, Kevin")
    rivals = {(each.first, each.second): each.rivals for each in found}
    assert rivals == {(0, 1): 1, (0, 2): 1, (0, 3): 2, (1, 2): 0}


def test_a_crowd_costs_a_fixed_number_of_comparisons_for_each_name(monkeypatch):
    calls = []
    monkeypatch.setattr(names, "likeness", lambda *args: calls.append(1))
    similar(*(f"Wang, J{number}x" for number in range(1000)))
    assert len(calls) <= 1000 * names.NEIGHBOURS
