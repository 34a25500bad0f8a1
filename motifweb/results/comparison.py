"""A stored comparison of two motifs."""

from dataclasses import dataclass

from motifweb.figures import Alignment
from motifweb.models import Result
from motifweb.results.base import Given, Stored, curve_of, label


@dataclass(frozen=True)
class Side:
    """`p_value` is the one reached at `score`; `shared` is the share of its sites that the other has."""

    given: Given
    asked_p_value: float | None
    asked_score: float | None
    score: float
    p_value: float
    shared: float
    thresholds: list[dict[str, float]]


class StoredComparison(Stored):
    KIND = Result.Kind.COMPARISON

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.record = record = self.part("comparison")
        self.first, self.second = self.sides = self._side("first"), self._side("second")
        first, second = self.first.given.motif, self.second.given.motif
        self.alignment = Alignment(
            first, second, record["offset"], record["orientation"], label(first), label(second)
        )
        self.curve = curve_of(record["curve"], f"{first.id} and {second.id}")

    def ladder(self) -> list[tuple[float, float, dict[str, float], dict[str, float]]]:
        """At each P value of the curve: the similarity, and each motif's threshold."""
        curve = self.record["curve"]
        columns = curve["p_values"], curve["jaccard"], self.first.thresholds, self.second.thresholds
        return list(zip(*columns, strict=True))

    def _side(self, field: str) -> Side:
        record = self.record[field]
        reached, score = record["threshold"], self.options[f"{field}_score"]
        return Side(
            Given.of(record),
            self.options[f"{field}_p_value"] if score is None else None,
            score,
            reached["score"],
            reached["p_value"],
            min(1.0, self.record["intersection"] / reached["p_value"]) if reached["p_value"] else 0.0,
            record["thresholds"],
        )
