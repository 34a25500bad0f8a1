"""Compare two motifs."""

from typing import Any

from comparison import Motif, Threshold, jaccard_similarity, score_threshold
from comparison.wording import counted
from motifweb.jobs import methods_text
from motifweb.jobs.inputs import Input, require
from motifweb.jobs.plan import Plan, coarsening_note, curve_record, curve_seconds, jaccard_settings
from motifweb.jobs.requests import ComparisonRequest
from motifweb.models import Result
from motifweb.rejection import Rejection
from motifweb.results.store import Draft


class ComparisonPlan(Plan):
    def __init__(self, request: ComparisonRequest, inputs: dict[str, Input]) -> None:
        self.request = request
        self.inputs = {field: _one_motif(inputs, field) for field in request.INPUTS}
        self.first, self.second = (each.motifs[0] for each in self.inputs.values())
        if len(self.first.alphabet) != len(self.second.alphabet):
            raise Rejection(
                f"The first motif is {self.first.alphabet.label} and the second is "
                f"{self.second.alphabet.label}, "
                "so they cannot be compared.",
                field="second",
            )
        # The pair itself, and then its curve.
        self.seconds = 1.5 * curve_seconds(self.first, self.second, request.options())
        self.check_work("Lower the discretisation.")

    def run(self) -> Draft:
        request, options = self.request, self.request.options()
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
        thresholds = {"first": match.query_threshold, "second": match.target_threshold}
        record: dict[str, Any] = {
            field: each.record(0)
            | {
                "threshold": _threshold_record(thresholds[field]),
                "thresholds": self._ladder(each.motifs[0], curve),
            }
            for field, each in self.inputs.items()
        }
        layout = ("jaccard", "offset", "overlap", "orientation", "intersection", "discretization")
        record |= {key: getattr(match, key) for key in layout} | {"curve": curve}
        coarsest = min(match.discretization, curve["discretization"])
        summary = {
            "title": f"{self.first.id} and {self.second.id}",
            "warnings": self.warnings + coarsening_note(request.discretization, coarsest),
            "methods": methods_text.for_comparison(request, self.first),
        }
        return Draft(Result.Kind.COMPARISON, summary, {"comparison": record})

    def _ladder(self, motif: Motif, curve: dict[str, Any]) -> list[dict[str, float]]:
        """The motif's threshold at each P value of the curve."""
        settings = {
            "discretization": curve["discretization"],
            "background": self.request.background or self.first.background,
            "boundary": self.request.boundary,
        }
        return [_threshold_record(score_threshold(motif, p_value=p, **settings)) for p in curve["p_values"]]


def _one_motif(inputs: dict[str, Input], field: str) -> Input:
    given = require(inputs, field)
    if len(given.motifs) > 1:
        raise Rejection(
            f"This holds {counted(len(given.motifs), 'motif')}, and each side takes one. "
            "To compare a set of motifs with each other, cluster them.",
            field=field,
        )
    return given


def _threshold_record(threshold: Threshold) -> dict[str, float]:
    return {"score": threshold.score, "p_value": threshold.p_value}
