import numpy as np
import pytest

from reputation.engine.grouping import batches, groups, rows_of, stable_order
from reputation.engine.tables import NO_ID, among, positions

# Dense keys, sparse ones, and ones too large to share a number with their row.
pytestmark = [
    pytest.mark.parametrize("step", [1, 10**6, 2**57]),
    pytest.mark.parametrize("size", [0, 1, 200]),
]


@pytest.fixture
def keys(size, step):
    return np.random.default_rng(0).integers(0, 40, size) * step


def test_equal_keys_keep_their_order(keys):
    assert stable_order(keys).tolist() == sorted(range(len(keys)), key=keys.__getitem__)


@pytest.mark.parametrize("arrange", [np.array, np.sort])
def test_groups_are_those_that_numpy_finds(keys, arrange):
    keys = arrange(keys)
    expected = np.unique(keys, return_inverse=True, return_counts=True)
    assert [each.tolist() for each in groups(keys)] == [each.tolist() for each in expected]


def test_the_rows_of_each_wanted_key_come_in_turn(keys, step):
    keys, wanted = np.sort(keys), np.array([7, 45, 0, 7, 39]) * step
    expected = [np.flatnonzero(keys == key).tolist() for key in wanted]
    rows, counts = rows_of(keys, wanted)
    assert rows.tolist() == [row for each in expected for row in each]
    assert counts.tolist() == [len(each) for each in expected]


def test_batches_hold_every_row_and_share_no_key(keys):
    keys = np.sort(keys)
    parts = [keys[rows].tolist() for rows in batches(keys, 4)]
    assert [key for part in parts for key in part] == keys.tolist()
    assert sum(len(set(part)) for part in parts) == len(set(keys))
    assert all(0 < len(set(part)) <= 5 for part in parts)


def test_only_keys_that_are_there_are_found(keys, step):
    known, wanted = np.unique(keys), np.arange(-2, 45) * step
    expected = [known.tolist().index(key) if key in known else NO_ID for key in wanted]
    assert positions(known, wanted).tolist() == expected
    assert among(np.sort(keys), wanted).tolist() == [row != NO_ID for row in expected]
