"""Compare two motifs."""

from comparison import Motif, Threshold, __version__, score_threshold
from comparison.interpret import methods
from comparison.interpret.cautions import coarsening_cautions, set_cautions
from comparison.interpret.likeness import likeness
from comparison.jaccard import jaccard_similarity
from comparison.wording import counted
from motifweb.jobs.inputs import Input, require
from motifweb.jobs.plan import Draft, Plan
from motifweb.jobs.requests import ComparisonRequest
from motifweb.models import Result
from motifweb.rejection import Rejection
from motifweb.results.curves import curve_record, curve_seconds, jaccard_settings
from motifweb.results.records import (
    COMPARISON_PART,
    ComparisonRecord,
    CurveRecord,
    SideRecord,
    ThresholdRecord,
)


class ComparisonPlan(Plan):
    """A checked request to compare two motifs, with an estimate of its time."""

    KIND = Result.Kind.COMPARISON

    def __init__(self, request: ComparisonRequest, inputs: dict[str, Input]) -> None:
        super().__init__(request, {field: _one_motif(inputs, field) for field in request.INPUTS})
        self.request = request
        self.first, self.second = (each.motifs[0] for each in self.inputs.values())
        if len(self.first.alphabet) != len(self.second.alphabet):
            raise Rejection(
                f"The first motif is {self.first.alphabet.label} and the second is "
                f"{self.second.alphabet.label}, "
                "so they cannot be compared.",
                field="second",
            )
        self.notes += set_cautions([self.first, self.second], request.both_strands)
        # The pair itself, its verdict, and then its curve.
        self.seconds = 2 * curve_seconds(self.first, self.second, self.options)
        self.check_work("Lower the discretisation.")

    def run(self) -> Draft:
        """Compute the similarity, the curve and the verdict."""
        request, options = self.request, self.options
        match = jaccard_similarity(
            self.first,
            self.second,
            p_value=request.first_p_value,
            target_p_value=request.second_p_value if request.second_score is None else None,
            query_score=request.first_score,
            target_score=request.second_score,
            **jaccard_settings(options),
        )
        curve = curve_record(self.first, self.second, options)
        verdict = likeness(self.first, self.second, both_strands=request.both_strands)
        record: ComparisonRecord = {
            "first": self._side("first", self.first, match.query_threshold, curve),
            "second": self._side("second", self.second, match.target_threshold, curve),
            "jaccard": match.jaccard,
            "offset": match.offset,
            "overlap": match.overlap,
            "orientation": match.orientation,
            "intersection": match.intersection,
            "discretization": match.discretization,
            "curve": curve,
            "likeness": {
                "label": verdict.label,
                "explanation": verdict.explanation,
                "above_same_factor": verdict.above_same_factor,
                "above_unrelated": verdict.above_unrelated,
            },
        }
        coarsest = min(match.discretization, curve["discretization"])
        summary = self.summary(
            f"{self.first.id} and {self.second.id}",
            self._methods(coarsest) + methods.of_fair_curves("fair" in curve),
            coarsening_cautions(request.discretization, coarsest),
        )
        return Draft(summary, {COMPARISON_PART: record})

    @property
    def _background(self) -> list[float]:
        """The letter frequencies for both motifs: the request's, or else the first motif's."""
        return self.first.alphabet.background(self.request.background or self.first.background).tolist()

    def _side(self, field: str, motif: Motif, threshold: Threshold, curve: CurveRecord) -> SideRecord:
        """Record one motif with its threshold, and its thresholds at the curve's P values."""
        ladder = [
            score_threshold(
                motif,
                p_value=p_value,
                discretization=curve["discretization"],
                background=self.request.background or self.first.background,
                boundary=self.request.boundary,
            )
            for p_value in curve["p_values"]
        ]
        return {
            **self.given(field)[0],
            "threshold": _threshold_record(threshold),
            "thresholds": [_threshold_record(each) for each in ladder],
        }

    def _methods(self, coarsest: float) -> methods.Methods:
        request = self.request
        one = methods.site_threshold(request.first_p_value, request.first_score)
        other = methods.site_threshold(request.second_p_value, request.second_score)
        thresholds = one if one == other else f"{one} for the first motif and {other} for the second"
        return (
            methods.Methods(f"The two motifs were compared using motifweb {__version__}.")
            + methods.of_jaccard(self.jaccard_options(request.first_p_value), coarsest, thresholds)
            + methods.of_set([self.first, self.second], request.both_strands, self._background)
        )


def _one_motif(inputs: dict[str, Input], field: str) -> Input:
    """Give a box's input, or refuse it unless it holds exactly one motif."""
    given = require(inputs, field)
    if len(given.motifs) > 1:
        raise Rejection(
            f"This holds {counted(len(given.motifs), 'motif')}, and each side takes one. "
            "To compare a set of motifs with each other, cluster them.",
            field=field,
        )
    return given


def _threshold_record(threshold: Threshold) -> ThresholdRecord:
    return {"score": threshold.score, "p_value": threshold.p_value}
