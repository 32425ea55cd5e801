from bibliography.models import Person
from bibliography.search.criteria import Criteria
from bibliography.search.service import search
from tests import factories

ORCID, OTHER_ORCID = "0000-0002-1825-0097", "0000-0002-1694-233X"


def author_of(work):
    return Person.objects.get(credits__citation=work, credits__role="author", credits__position=0)


def work_by(name, **fields):
    work = factories.citation(by=name, **fields)
    return work, author_of(work)


def found(query):
    return set(search(Criteria(q=query)))
