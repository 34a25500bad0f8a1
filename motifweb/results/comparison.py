"""A stored comparison of two motifs."""

from dataclasses import dataclass

from comparison import Motif
from comparison.interpret.cautions import tie_caution
from motifweb.figures import Alignment
from motifweb.models import Result
from motifweb.results.base import Stored
from motifweb.results.curves import curve_of, fair_point
from motifweb.results.input_motifs import InputMotif, labels_with_runs
from motifweb.results.records import COMPARISON_PART, ComparisonRecord, SideRecord, ThresholdRecord


@dataclass(frozen=True)
class Side:
    """One of the two motifs, with its threshold.

    `p_value` is the one that `score` really has. `shared` is the share of its sites that the other motif has.
    """

    given: InputMotif
    asked_p_value: float | None
    asked_score: float | None
    score: float
    p_value: float
    shared: float
    thresholds: list[ThresholdRecord]


class StoredComparison(Stored):
    """A comparison, opened from storage."""

    KIND = Result.Kind.COMPARISON

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.record: ComparisonRecord = self.part(COMPARISON_PART)
        record, options = self.record, self.options
        self.first = self._side(record["first"], options["first_p_value"], options["first_score"])
        self.second = self._side(record["second"], options["second_p_value"], options["second_score"])
        self.sides = self.first, self.second
        first, second = self.first.given.motif, self.second.given.motif
        labels = labels_with_runs([first, second])
        self.alignment = Alignment(
            first, second, record["offset"], record["orientation"], labels[0], labels[1]
        )
        self.curve = curve_of(record["curve"], f"{first.id} and {second.id}")

    def ladder(self) -> list[tuple[float, float, ThresholdRecord, ThresholdRecord]]:
        """List MACRO-APE's similarity and each motif's threshold at each of the curve's P values."""
        curve = self.record["curve"]
        columns = curve["p_values"], curve["jaccard"], self.first.thresholds, self.second.thresholds
        return list(zip(*columns, strict=True))

    @property
    def ties(self) -> list[str]:
        """A sentence for each motif whose threshold is much looser than was asked for."""
        cautions = (
            tie_caution(f"“{side.given.motif.id}”", side.asked_p_value, side.p_value)
            for side in self.sides
            if side.asked_p_value
        )
        return list(dict.fromkeys(filter(None, cautions)))

    @property
    def fair_point(self) -> tuple[float, float] | None:
        """If ties moved the curve and both sides were given one P value: the point nearest to that."""
        asked = self.first.asked_p_value
        if self.curve.is_moved and asked and asked == self.second.asked_p_value:
            point = fair_point(self.record["curve"], asked)
            return point if self.curve.reachable[list(self.curve.p_values).index(point[0])] else None
        return None

    def originals(self) -> dict[str, tuple[Motif, ...]]:
        return {"first": (self.first.given.original,), "second": (self.second.given.original,)}

    def _side(self, record: SideRecord, p_value: float, score: float | None) -> Side:
        reached = record["threshold"]
        return Side(
            InputMotif.of(record),
            p_value if score is None else None,
            score,
            reached["score"],
            reached["p_value"],
            min(1.0, self.record["intersection"] / reached["p_value"]) if reached["p_value"] else 0.0,
            record["thresholds"],
        )
