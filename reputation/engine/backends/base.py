from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar, Generic, TypeVar

from reputation.engine.evidence import Evidence
from reputation.engine.options import Options
from reputation.engine.results import Parts, Quality, Standing

OptionsT = TypeVar("OptionsT", bound=Options)


class Backend(ABC, Generic[OptionsT]):
    """A pure function from evidence to scores. It keeps nothing between calls."""

    # Names the folder of templates that put its explanations into words.
    name: ClassVar[str]
    options_class: type[OptionsT]
    # A sentence for owners who choose among backends. The site has its own for the built-in ones.
    summary: str = ""

    # Scores members, and so decides roles. Subclass `StandingBackend` to offer it.
    supports_standing: ClassVar[bool] = False
    # Scores works, reviews, reviewers and authors. Subclass `QualityBackend` to offer it.
    supports_quality: ClassVar[bool] = False

    def __init__(self, options: Mapping[str, Any] | None = None) -> None:
        self.options = self.options_class.parse({} if options is None else options)


class StandingBackend(Backend[OptionsT]):
    supports_standing = True

    @abstractmethod
    def standing(self, evidence: Evidence) -> Standing:
        """Work out every member's score, and the thresholds of the roles."""

    @abstractmethod
    def explain(self, evidence: Evidence) -> list[Parts]:
        """Why each member has that score: their parts add up to it."""


class QualityBackend(Backend[OptionsT]):
    supports_quality = True
    # Whether evaluations score a review, but only those of members who rated the work.
    judges_must_rate: bool = False
    # Whether it never scores a review, a reviewer or an author, so that pages can say so.
    scores_only_works: bool = False

    @abstractmethod
    def quality(self, evidence: Evidence, standing: Standing) -> Quality:
        """Work out the quality scores.

        `standing` is the site's, for a backend that weighs raters by it.
        """
