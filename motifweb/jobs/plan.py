"""What the three kinds of job share."""

from abc import ABC, abstractmethod
from typing import Any

from django.conf import settings

from comparison import JaccardOptions, LimitError, Motif, jaccard_curve
from comparison.jaccard import estimate_pair_seconds
from comparison.jaccard.curve import CURVE_P_VALUES
from comparison.wording import duration
from motifweb.jobs.inputs import Input, warnings_of
from motifweb.jobs.requests import JobRequest
from motifweb.rejection import over_limit
from motifweb.results.store import Draft

_LONGEST_CURVE_SECONDS = 3.0


class Plan(ABC):
    """A request that has been read and checked, but not yet computed."""

    inputs: dict[str, Input]
    seconds: float

    @abstractmethod
    def run(self) -> Draft: ...

    @property
    def warnings(self) -> list[str]:
        return warnings_of(self.inputs)

    def check_work(self, advice: str) -> None:
        if self.seconds > settings.MAX_WORK_SECONDS:
            raise over_limit(
                f"This would take {duration(self.seconds)}, and the limit here is "
                f"{settings.MAX_WORK_SECONDS:g} seconds of work. {advice}"
            )


def jaccard_settings(options: dict[str, Any]) -> dict[str, Any]:
    """The options, out of a request's, that every Jaccard calculation takes."""
    background = options["background"]
    shared = {key: options[key] for key in ("discretization", "boundary", "both_strands")}
    return shared | {"background": None if background is None else tuple(background)}


def jaccard_options(request: JobRequest, p_value: float, cutoff: float = 0) -> JaccardOptions:
    return JaccardOptions(p_value=p_value, cutoff=cutoff, **jaccard_settings(request.options()))


def curve_seconds(query: Motif, target: Motif, options: dict[str, Any]) -> float:
    """The loosest point of a curve costs most. The work limit keeps a whole curve to a few seconds."""
    try:
        loosest = JaccardOptions(p_value=max(CURVE_P_VALUES), **jaccard_settings(options))
        return min(3 * estimate_pair_seconds(query, target, loosest), _LONGEST_CURVE_SECONDS)
    except LimitError:
        return 0.0


def hit_curve_record(query: Motif, target: Motif, options: dict[str, Any]) -> dict[str, Any] | None:
    """None for a pair beyond the work limit, which must not cost a search its other hits."""
    try:
        return curve_record(query, target, options)
    except LimitError:
        return None


def curve_record(query: Motif, target: Motif, options: dict[str, Any]) -> dict[str, Any]:
    curve = jaccard_curve(query, target, **jaccard_settings(options))
    return {
        "p_values": [float(p) for p in curve.p_values],
        "jaccard": [float(j) for j in curve.jaccard],
        "reachable": [bool(r) for r in curve.reachable],
        "discretization": curve.discretization,
    }


def coarsening_note(asked: float, used: float) -> list[str]:
    if used >= asked:
        return []
    return [
        f"To stay within the work limit, Jaccard similarity of the widest motifs was computed at a "
        f"discretisation as low as {used:g}, not {asked:g}. Those values are approximate."
    ]
