"""Whether two records describe one publication. Nothing here imports Django."""

from dataclasses import dataclass
from enum import StrEnum

from bibliography.duplicates import agreement, keys, translated
from bibliography.duplicates.agreement import Titles
from bibliography.duplicates.profiles import DISTINCTIVE_LETTERS, Profile


class Ground(StrEnum):
    """Why two records are alike, strongest first."""

    # They are identical, though too sparse for `compare` to vouch for.
    FIELDS = "fields"
    DOI = "DOI"
    ISBN = "ISBN"
    TITLE = "title"
    PLACE = "place"
    # One article, under titles in two languages.
    TRANSLATED = "translated"


@dataclass(frozen=True)
class Likeness:
    ground: Ground
    # Worth a word to someone looking at one of them, but not enough to pair the two.
    is_doubtful: bool = False


def compare(a: Profile, b: Profile) -> Likeness | None:
    titles = agreement.titles(a, b)
    ground = _ground(a, b, titles)
    if ground is None or are_distinct(a, b):
        return None
    if titles < Titles.EXTENDED and translated.is_one_article(a, b):
        return Likeness(Ground.DOI if ground is Ground.DOI else Ground.TRANSLATED)
    authors = agreement.people(a.authors, b.authors)
    if ground in (Ground.DOI, Ground.ISBN):
        # All the abstracts of a supplement may carry one DOI, and one author's volumes one ISBN.
        is_enough = titles >= Titles.EXTENDED or (authors and ground is Ground.DOI)
        return Likeness(ground, is_doubtful=not is_enough)
    if _same_place(a, b):
        return Likeness(ground) if _agree_in_place(a, b, titles, authors) else None
    if authors is False or titles < Titles.EXTENDED:
        return None
    if _years_conflict(a, b):
        # A book's later date may be a reprint's, a new edition's or a slip.
        is_standalone = not a.venue and not b.venue and authors
        return Likeness(ground, is_doubtful=True) if is_standalone else None
    if not _agree_without_place(a, b, titles, authors):
        is_undated = not a.year or not b.year
        return Likeness(ground, is_doubtful=True) if authors and is_undated else None
    # A thesis may become a book, but a member may also have left the type unchosen.
    # Another publisher may mean another edition, or only another name for the same house.
    is_doubtful = _forms_conflict(a, b) or agreement.publishers(a, b) is False
    return Likeness(ground, is_doubtful=is_doubtful)


def pairing(a: Profile, b: Profile) -> Ground | None:
    """The ground on which two records are duplicates, if there is no doubt of it."""
    likeness = compare(a, b)
    return likeness.ground if likeness and not likeness.is_doubtful else None


def are_distinct(a: Profile, b: Profile) -> bool:
    """Whether something shows them to be two publications, however alike they are otherwise."""
    if a.key in b.linked_keys or b.key in a.linked_keys or _versions_differ(a, b):
        return True
    if agreement.values(a.doi, b.doi):
        return False
    if _same_place(a, b):
        return False
    if a.doi and b.doi:
        return True
    venues, pages = agreement.venues(a.venue, b.venue), agreement.pages(a, b)
    volumes, issues = agreement.values(a.volume, b.volume), agreement.values(a.issue, b.issue)
    if a.year == b.year and a.letters == b.letters and venues and agreement.is_shifted(a, b):
        return False
    if a.year == b.year and len(a.letters) >= DISTINCTIVE_LETTERS:
        # The journal's name, the numbering or the pages may be given otherwise, but only one.
        in_one_issue = volumes and issues and a.letters == b.letters
        if (venues and pages) or (in_one_issue and (venues or pages is None)):
            return False
    return False in (pages, pages or venues, volumes, issues)


def are_apart(a: Profile, b: Profile) -> bool:
    """Whether no third record may join these two."""
    is_suspect = (
        _years_conflict(a, b) or _forms_conflict(a, b) or agreement.publishers(a, b) is False
    )
    return are_distinct(a, b) or (is_suspect and not pairing(a, b))


def _ground(a: Profile, b: Profile, titles: Titles) -> Ground | None:
    if agreement.values(a.doi, b.doi):
        return Ground.DOI
    # The chapters of a book all carry its ISBN.
    if agreement.overlap(a.isbns, b.isbns) and (titles is Titles.SAME or not (a.venue or b.venue)):
        return Ground.ISBN
    if titles:
        return Ground.TITLE
    return Ground.PLACE if _same_place(a, b) else None


def _versions_differ(a: Profile, b: Profile) -> bool:
    if False in (
        agreement.values(a.edition, b.edition),
        agreement.values(a.part, b.part),
        agreement.people(a.translators, b.translators),
        agreement.people(a.editors, b.editors),
    ):
        return True
    if _same_place(a, b):
        # A letter and its reply may share a page, but not their authors as well.
        is_one_item = a.pages == b.pages and agreement.people(a.authors, b.authors)
        return _notices_differ(a, b) and not is_one_item
    if _notices_differ(a, b):
        return True
    if not a.venue and not b.venue and agreement.values(a.volume, b.volume) is False:
        return True
    if agreement.values(a.language, b.language) is False:
        return True
    if agreement.values(a.doi, b.doi) or agreement.overlap(a.isbns, b.isbns):
        return False
    # An edition or translator that only one names is no omission when the dates differ.
    said = [(each.edition or "1", bool(each.translators)) for each in (a, b)]
    return a.numbers != b.numbers or (said[0] != said[1] and not a.year == b.year != 0)


def _notices_differ(a: Profile, b: Profile) -> bool:
    return bool(a.letters and b.letters) and a.notices != b.notices


def _same_place(a: Profile, b: Profile) -> bool:
    """The same pages of the same volume, whatever the journal is called."""
    if not (agreement.values(a.volume, b.volume) and agreement.pages(a, b)):
        return False
    if a.year and b.year and abs(a.year - b.year) > 1:
        return False
    # Some journals count from page 1 in every issue.
    return agreement.values(a.issue, b.issue) is not False or (
        a.pages == b.pages and min(len(a.letters), len(b.letters)) >= DISTINCTIVE_LETTERS
    )


def _forms_conflict(a: Profile, b: Profile) -> bool:
    if agreement.venues(a.venue, b.venue) or agreement.pages(a, b):
        return False
    return agreement.values(a.form, b.form) is False


def _years_conflict(a: Profile, b: Profile) -> bool:
    if not a.year or not b.year or a.year == b.year:
        return False
    # An article often appears online in the year before it is given a volume and pages.
    early, late = sorted((a, b), key=lambda each: each.year)
    is_ahead_of_print = late.volume and (early.volume == late.volume or not early.volume)
    in_one_journal = agreement.venues(a.venue, b.venue)
    return not (late.year - early.year == 1 and is_ahead_of_print and in_one_journal)


def _agree_in_place(a: Profile, b: Profile, titles: Titles, authors: bool | None) -> bool:
    if titles is Titles.SAME:
        return authors is not False or len(a.letters) >= DISTINCTIVE_LETTERS
    if authors is False:
        return False
    # Several abstracts by one team may share a page, but no two articles share a run of pages.
    is_run = a.pages == b.pages and keys.is_run(a.pages)
    if titles is Titles.EXTENDED:
        ours, theirs = set(a.numbers), set(b.numbers)
        return is_run or ours <= theirs or theirs <= ours
    in_one_issue = agreement.venues(a.venue, b.venue) and (
        agreement.values(a.issue, b.issue) is not False
    )
    return bool(is_run and authors and (titles or in_one_issue))


def _agree_without_place(a: Profile, b: Profile, titles: Titles, authors: bool | None) -> bool:
    is_distinctive = min(len(a.letters), len(b.letters)) >= DISTINCTIVE_LETTERS
    pages = agreement.pages(a, b)
    if (a.venue or b.venue) and (a.is_heading or b.is_heading):
        return bool(pages or (authors and agreement.values(a.issue, b.issue)))
    if titles is Titles.SAME:
        return bool(authors or is_distinctive or pages or a.year == b.year != 0)
    if not a.venue and not b.venue:
        # "Dune Messiah" is not "Dune", but a subtitle may be left out.
        return bool(authors) and a.year == b.year != 0
    return bool(authors) and bool(pages or a.year == b.year != 0)
