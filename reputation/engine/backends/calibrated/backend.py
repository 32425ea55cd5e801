from dataclasses import dataclass

from reputation.engine.backends.base import QualityBackend, StandingBackend
from reputation.engine.backends.calibrated.community import dimensions
from reputation.engine.backends.calibrated.quality import quality
from reputation.engine.backends.calibrated.standing import explain, total
from reputation.engine.evidence import OVERALL, Evidence
from reputation.engine.options import ConfigurationError, Options, above
from reputation.engine.results import Parts, Quality, Standing, Thresholds


@dataclass(frozen=True, kw_only=True)
class CalibratedOptions(Options):
    # How many ratings that others could check earn half a full say.
    probation: float = above(0, default=3)
    collaborator_threshold: float = above(0, default=10)
    moderator_threshold: float = above(0, default=50)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.moderator_threshold < self.collaborator_threshold:
            raise ConfigurationError(
                "Option 'moderator_threshold' must be at least 'collaborator_threshold'."
            )


class Calibrated(StandingBackend[CalibratedOptions], QualityBackend[CalibratedOptions]):
    name = "calibrated"
    options_class = CalibratedOptions
    judges_must_rate = True

    def quality(self, evidence: Evidence, standing: Standing) -> Quality:
        return quality(evidence, dimensions(evidence, self.options.probation))

    def standing(self, evidence: Evidence) -> Standing:
        return Standing(
            scores=total(evidence, self.explain(evidence)),
            thresholds=Thresholds(
                collaborator=self.options.collaborator_threshold,
                moderator=self.options.moderator_threshold,
            ),
        )

    def explain(self, evidence: Evidence) -> list[Parts]:
        options = self.options
        # Only overall ratings earn points, so no other dimension is worth fitting.
        fitted = dimensions(evidence, options.probation, only=OVERALL)
        return explain(evidence, fitted, options.collaborator_threshold)
