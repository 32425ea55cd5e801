import pytest
from django.db import IntegrityError
from django.forms.models import model_to_dict

from bibliography.models import Person
from escrutinio import bulk
from moderation.models import Action, LogEntry

pytestmark = pytest.mark.django_db

FIELDS = ("key", "name", "sort_name")
# More than one SQLite statement holds.
PEOPLE = [(f"k{n}", f"100%s O'Dúnn? {n}", "") for n in range(700)]


def test_ids_come_back_in_the_order_of_the_rows():
    ids = bulk.insert(Person, FIELDS, PEOPLE)
    stored = {pk: tuple(row) for pk, *row in Person.objects.values_list("pk", *FIELDS)}
    assert [stored[pk] for pk in ids] == PEOPLE


@pytest.mark.django_db(transaction=True)
def test_one_bad_row_stores_none():
    with pytest.raises(IntegrityError):
        bulk.insert(Person, FIELDS, [*PEOPLE, PEOPLE[0]])
    assert not Person.objects.exists()


def test_instances_read_back_as_they_were_given(user):
    entries = [
        LogEntry(actor=user, action=Action.EDITED, details={"fields": ["título", None, 1.5]}),
        LogEntry(action=Action.HIDDEN, reason="堂吉诃德"),
    ]
    bulk.create(entries)
    assert list(map(model_to_dict, LogEntry.objects.all())) == list(map(model_to_dict, entries))


@pytest.mark.parametrize("count", [0, 1, 3])
def test_listed_values_select_their_rows(count):
    bulk.insert(Person, FIELDS, PEOPLE[:5])
    names = [name for _key, name, _sort_name in PEOPLE[:count]]
    found = list(Person.objects.filter(name__in=bulk.listed(names)).order_by("pk"))
    assert [person.name for person in found] == names
    assert list(Person.objects.filter(pk__in=bulk.ids_of(found)).order_by("pk")) == found


def test_nothing_costs_no_query(django_assert_num_queries):
    with django_assert_num_queries(0):
        bulk.create([])
        assert bulk.insert(Person, FIELDS, []) == []
