"""Giving works their subjects and taking them away. The caller checks the right and logs."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from django.db import transaction
from django.utils.translation import gettext as _

from bibliography import subject_tree
from bibliography.models import Classification, Subject
from bibliography.search import index
from bibliography.subject_tree import MAX_DEPTH, Tree
from bibliography.subjects import changing, proposed
from bibliography.subjects.finding import Finder
from bibliography.subjects.paths import Path, key, tidy
from escrutinio import bulk
from moderation.errors import Conflict

# A work's id and a subject's.
_Pair = tuple[int, int]


def classify(paths_by_citation: Mapping[int, Collection[Path]], *, create: bool = True) -> None:
    """Give each work the subjects at these paths, found through renames, moves and merges.

    A path that leads nowhere is made, or without `create` left out. Too deep a path is cut short.
    """
    if any(paths_by_citation.values()):
        with transaction.atomic():
            _store(_pairs(paths_by_citation, create=create))


def unclassify(paths_by_citation: Mapping[int, Collection[Path]]) -> None:
    """Take from each work the subjects at these paths. The subjects stay in the tree."""
    if any(paths_by_citation.values()):
        with transaction.atomic():
            _delete(_pairs(paths_by_citation, create=False))


@transaction.atomic
def add(citation_ids: Iterable[int], subject: Subject) -> list[int]:
    """Give works a subject, through any merge, and return the ids of those that lacked it."""
    found = changing.begin().find(subject.pk)
    if found is None:
        raise Conflict(_("This subject has been removed meanwhile."))
    return _store({(pk, found.pk) for pk in citation_ids})


@transaction.atomic
def remove(citation_ids: Iterable[int], subject: Subject) -> list[int]:
    """Take a subject from works, and return the ids of those that had it."""
    found = changing.begin().find(subject.pk)
    return _delete({(pk, found.pk) for pk in citation_ids}) if found else []


@transaction.atomic
def add_each(subjects_by_work: Mapping[int, Collection[int]]) -> None:
    """Give each work its own subjects, which must be standing ones, by id."""
    changing.begin()
    _store([(work, pk) for work, subjects in subjects_by_work.items() for pk in subjects])


@transaction.atomic
def remove_each(subjects_by_work: Mapping[int, Collection[int]]) -> None:
    """Take from each work its own subjects, which must be standing ones, by id."""
    changing.begin()
    _delete([(work, pk) for work, subjects in subjects_by_work.items() for pk in subjects])


@transaction.atomic
def put_back(rows: Collection[tuple[int, int, int]]) -> None:
    """Store deleted rows again, each as its former id, a work and a standing subject."""
    changing.begin()
    ids = {(work, subject): pk for pk, work, subject in rows}
    held = {(work, subject.pk) for _pk, work, subject in _stored(dict(ids.keys()))}
    new = [(pk, *pair) for pair, pk in ids.items() if pair not in held]
    bulk.insert(Classification, ("id", "citation", "subject"), new)
    _reindex(work for _pk, work, _subject in new)


def of_works(ids: Iterable[int]) -> dict[int, list[Subject]]:
    """Return the subjects of each of these works that has any, in the order they were given.

    `subject_tree.current().path` gives the broader ones.
    """
    found: dict[int, list[Subject]] = defaultdict(list)
    for _pk, work, subject in _stored(ids):
        if subject not in found[work]:
            found[work].append(subject)
    return dict(found)


def _pairs(paths_by_citation: Mapping[int, Collection[Path]], *, create: bool) -> list[_Pair]:
    given = dict.fromkeys(tuple(path) for paths in paths_by_citation.values() for path in paths)
    tidied = {path: tuple(filter(None, map(tidy, path)))[:MAX_DEPTH] for path in given}
    found = _find(changing.begin(), list(tidied.values()), create=create)
    return [
        (work, subject)
        for work, paths in paths_by_citation.items()
        for path in paths
        if (subject := found.get(tidied[tuple(path)]))
    ]


def _find(tree: Tree, paths: list[Path], *, create: bool) -> dict[Path, int | None]:
    """Map each path that leads to a subject to its id, making a whole level's new ones at once."""
    finder = Finder(tree)
    found: dict[Path, int | None] = {(): None}
    new_depths: dict[int | None, int] = {}
    for length in range(1, max(map(len, paths)) + 1):
        starts = dict.fromkeys(path[:length] for path in paths if len(path) >= length)
        steps = {path: (found[path[:-1]], path[-1]) for path in starts if path[:-1] in found}
        depths = {
            above: new_depths.get(above, len(tree.path(above))) for above, _n in steps.values()
        }
        new: dict[tuple[int | None, str], Subject] = {}
        for above, name in steps.values():
            if create and depths[above] < MAX_DEPTH and not finder.under(above, name):
                new.setdefault((above, key(name)), Subject(parent_id=above, name=name))
        if new:
            changing.check_size(len(tree) + len(new_depths) + len(new))
            bulk.create(list(new.values()))
        for subject in new.values():
            finder.note(subject.parent_id, subject.name, subject.pk)
            new_depths[subject.pk] = depths[subject.parent_id] + 1
        for path, (above, name) in steps.items():
            if pk := finder.under(above, name) or (above if depths[above] >= MAX_DEPTH else None):
                found[path] = pk
    if new_depths:
        changing.finish()
    return found


def _stored(works: Iterable[int]) -> list[tuple[int, int, Subject]]:
    """List the id, the work and the standing subject of each of these works' rows."""
    rows = list(subject_tree.classifications(works))
    tree = subject_tree.current() if rows else Tree()
    return [(pk, work, kept) for pk, work, subject in rows if (kept := tree.find(subject))]


def _store(pairs: Collection[_Pair]) -> list[int]:
    stored = {(work, subject.pk): pk for pk, work, subject in _stored(dict(pairs))}
    if known := [stored[pair] for pair in pairs if pair in stored]:
        # It is the editors' now, and outlasts any proposals that first gave it.
        rows = Classification.objects.filter(pk__in=bulk.listed(known), is_proposed=True)
        rows.update(is_proposed=False)
    new = [pair for pair in dict.fromkeys(pairs) if pair not in stored]
    bulk.insert(Classification, ("citation", "subject"), new)
    return _reindex(dict(new))


def _delete(pairs: Collection[_Pair]) -> list[int]:
    unwanted, rows = set(pairs), _stored(dict(pairs))
    gone = {pk: work for pk, work, subject in rows if (work, subject.pk) in unwanted}
    bulk.delete(Classification, "id", list(gone))
    if gone:
        # An approved proposal is a ground of its own.
        proposed.follow_proposals(gone.values())
    return _reindex(gone.values())


def _reindex(works: Iterable[int]) -> list[int]:
    ids = sorted(set(works))
    index.reload(ids)
    return ids
