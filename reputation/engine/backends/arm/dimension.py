"""The four kinds of score in one dimension, each with the shares that add up to it."""

from collections.abc import Iterator

import numpy as np

from escrutinio.deprecation import keep_old_names
from reputation.engine.backends.arm.judging import Judging
from reputation.engine.backends.arm.options import IGNORANCE, ArmOptions
from reputation.engine.backends.arm.panels import Hearing, Panel, Votes, ratio
from reputation.engine.backends.arm.records import DirectVerdicts, Ratings, Reviews
from reputation.engine.backends.arm.reviewers import settle
from reputation.engine.evidence import NO_ID, OVERALL, Evidence, Flags, Floats, Ints
from reputation.engine.grouping import groups, starts
from reputation.engine.results import NEGLIGIBLE, Scores, Shares
from reputation.engine.tables import among, positions


class DimensionScorer:
    def __init__(
        self,
        number: int,
        evidence: Evidence,
        records: tuple[Ratings, Reviews, DirectVerdicts],
        options: ArmOptions,
    ) -> None:
        ratings, reviews, verdicts = records
        self.number, self.evidence, self.options = number, evidence, options
        self.ratings = ratings[ratings.dimension == number]
        self.written = reviews[among(self.ratings.work, reviews.work) | (number == OVERALL)]
        self.judging = Judging(
            self.ratings, self.written, verdicts, len(evidence.members), options.max_peers
        )
        self.settled = settle(evidence, self.judging, options)

    def works(self) -> Scores:
        """Score the works (equations 1, 7 and 10)."""
        ratings = self.ratings
        first = starts(ratings.work)
        votes = Votes(
            subject=np.cumsum(first) - 1,
            judge=ratings.member,
            value=ratings.value,
            weight=ratings.weight,
            direct=np.ones(len(first), np.bool_),
        )[ratings.expert]
        ids = ratings.work[first]
        panel = Panel(
            [votes], len(ids), len(self.evidence.members), len(votes.judge), repeats=False
        )
        hearing = Hearing(panel, self.settled.voices)
        known = hearing.count >= self.options.min_opinions
        influence = hearing.influence(votes.subject, votes.judge)
        percent = 100 * ratio(influence * votes.weight, hearing.mass[votes.subject])
        shares = self._shares(
            "opinion",
            known[votes.subject] & (influence > 0),
            ids[votes.subject],
            percent * votes.value / 100,
            {"value": votes.value, "percent": percent},
            member=self.evidence.members.id[votes.judge],
        )
        return self._scores(ids, np.where(known, hearing.mean, np.nan), hearing.count, [shares])

    def authors(self, works: Scores) -> Scores:
        """Score the authors (equation 2)."""
        table, members = self.evidence.authorships, self.evidence.members
        distinct = starts(table.work, table.member)
        ids, member = table.work[distinct], table.member[distinct]
        _, group, confirmed = groups(ids)
        row = positions(works.subject, ids)
        kept = (row != NO_ID) & ~members.flagged(members.banned, member)
        authors = np.maximum(confirmed[group], table.byline[distinct])[kept].astype(np.float64)
        score, gamma = works.value[row[kept]], authors**-self.options.coauthor_exponent
        credit, known = gamma * score + (1 - gamma) * IGNORANCE, ~np.isnan(score)
        subject, author, _ = groups(member[kept])
        count = np.bincount(author[known], minlength=len(subject))
        total = np.bincount(author[known], credit[known], len(subject)).astype(np.float64)
        shares = self._shares(
            "work",
            known,
            member[kept],
            ratio(credit, count[author]),
            {
                "score": score,
                "authors": authors,
                "value": credit,
                "count": count[author].astype(np.float64),
                "own_percent": 100 * gamma,
                "percent": 100 * ratio(np.ones(len(author)), count[author]),
            },
            contribution=ids[kept],
        )
        own = np.bincount(author[known], gamma[known], len(subject))
        return self._scores(subject, ratio(total, count), count, [shares], own < NEGLIGIBLE * count)

    def reviewers(self) -> Scores:
        """Score the reviewers (equations 4, 5, 8 and 11)."""
        settled, ids, pull = self.settled, self.evidence.members.id, self.options.pretrust
        listed = np.bincount(self.judging.assessments.member, minlength=len(ids)) > 0
        count = np.choose(settled.window, [hearing.count for hearing in settled.hearings])
        shares: list[Shares] = []
        for window, hearing in enumerate(settled.hearings):
            prefix = "recent_" if window else ""
            shares += self._judged(hearing, settled.window == window, ids, 1 - pull, prefix)
        for reason, rows, value, part in (
            ("unjudged", listed & (count == 0), np.full(len(ids), IGNORANCE), 1 - pull),
            ("prior", listed & (pull > 0), settled.prior, pull),
        ):
            factors = {"value": value, "percent": np.full(len(ids), 100.0 * part)}
            shares.append(self._shares(reason, rows, ids, part * value, factors))
        count = count[listed]
        return self._scores(ids[listed], settled.scores[listed], count, shares, count == 0)

    def reviews(self) -> Scores:
        """Score the reviews (equations 6, 9 and 12)."""
        hearing, ids = Hearing(self.judging.of_reviews(), self.settled.voices), self.written.id
        judged = hearing.count >= self.options.min_opinions
        inherited = self.settled.scores[self.written.member]
        shares = [
            *self._judged(hearing, judged, ids),
            self._shares("inherited", ~judged, ids, inherited, {"value": inherited}),
        ]
        value = np.where(judged, hearing.mean, inherited)
        return self._scores(ids, value, hearing.count, shares, ~judged)

    def _judged(
        self, hearing: Hearing, rows: Flags, ids: Ints, part: float = 1, prefix: str = ""
    ) -> Iterator[Shares]:
        """Yield the shares that judges give, summed by kind.

        A share for each judge or work would give away who rated what.
        """
        for reason, said in zip(("judgements", "agreement"), hearing.by_kind(), strict=True):
            if not len(shown := np.flatnonzero(rows & (said.mass > 0))):
                continue
            mass, points, whole = said.mass[shown], said.points[shown], hearing.mass[shown]
            factors = {
                "count": said.votes[shown],
                "value": points / mass,
                "percent": 100 * part * (mass / whole),
            }
            yield self._shares(prefix + reason, None, ids[shown], part * (points / whole), factors)

    def _shares(
        self,
        reason: str,
        rows: Flags | None,
        subject: Ints,
        points: Floats,
        factors: dict[str, Floats],
        **sources: Ints,
    ) -> Shares:
        chosen = slice(None) if rows is None else np.flatnonzero(rows)
        subject = subject[chosen]
        nobody = np.full(len(subject), NO_ID)
        sources = {name: column[chosen] for name, column in sources.items()}
        return Shares(
            reason=reason,
            subject=subject,
            dimension=np.full(len(subject), self.number),
            points=points[chosen],
            member=sources.get("member", nobody),
            contribution=sources.get("contribution", nobody),
            factors={name: column[chosen] for name, column in factors.items()},
        )

    def _scores(
        self,
        subject: Ints,
        value: Floats,
        count: Ints,
        shares: list[Shares],
        is_prior: Flags | None = None,
    ) -> Scores:
        return Scores(
            subject=subject,
            dimension=np.full(len(subject), self.number),
            value=value,
            count=count,
            shares=[each for each in shares if len(each.subject)],
            is_prior=is_prior,
        )


keep_old_names(__name__, Dimension="DimensionScorer")
