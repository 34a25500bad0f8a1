"""What the three kinds of job share."""

from abc import ABC, abstractmethod
from typing import Any

from django.conf import settings

from comparison import JaccardOptions, Motif, jaccard_curve
from motifweb.jobs.inputs import Input, warnings_of
from motifweb.jobs.requests import JobRequest
from motifweb.rejection import over_limit
from motifweb.storage import Draft
from motifweb.wording import duration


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
