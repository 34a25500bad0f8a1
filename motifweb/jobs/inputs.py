"""Read one input of a request (its text and its files) within the site's limits."""

from dataclasses import dataclass, replace
from typing import Any, Self

from django.conf import settings

from comparison import Motif, Reading, parse_motifs
from comparison.io import OVERRIDES
from comparison.motif import check_query_width
from comparison.trimming import informative_span
from comparison.wording import counted
from motifweb.jobs.requests import ClusteringRequest, JobRequest, Uploads
from motifweb.rejection import Rejection, rejecting

PASTED = "pasted text"
# Targets have no limit of their own on width; this one only keeps a matrix that is no motif out of memory.
_TARGET_WIDTH = 1000


@dataclass(frozen=True)
class Input:
    """One box and its files, as read. `motifs` are what is compared: the columns `spans` of `originals`."""

    motifs: tuple[Motif, ...]
    originals: tuple[Motif, ...]
    spans: tuple[tuple[int, int], ...]
    format: str
    warnings: tuple[str, ...]
    guesses: dict[str, str]

    @property
    def headline(self) -> str:
        alphabets = " and ".join(dict.fromkeys(motif.alphabet.label for motif in self.motifs))
        return f"Read {counted(len(self.motifs), f'{alphabets} motif')} ({self.format} format)"

    def trimmed(self) -> Self:
        """With each motif's uninformative flanks left out of what is compared."""
        spans = tuple(map(informative_span, self.originals))
        motifs = tuple(motif.columns(*span) for motif, span in zip(self.originals, spans, strict=True))
        return replace(self, motifs=motifs, spans=spans)


def read_inputs(
    request: JobRequest, uploads: Uploads, ready: dict[str, Input] | None = None
) -> dict[str, Input]:
    """Those of the request's inputs that were given. Any that are `ready` are not read again."""
    return {
        field: (ready or {}).get(field) or read_input(request, uploads, field)
        for field in request.INPUTS
        if getattr(request, field).strip() or uploads.get(field)
    }


def read_input(request: JobRequest, uploads: Uploads, field: str) -> Input:
    return _read_targets(request, uploads) if field == "targets" else _read_queries(request, uploads, field)


def require(inputs: dict[str, Input], field: str) -> Input:
    if field not in inputs:
        raise Rejection("The input is empty. Paste a motif, such as TGASTCA, or choose a file.", field=field)
    return inputs[field]


def warnings_of(inputs: dict[str, Input]) -> list[str]:
    return list(dict.fromkeys(warning for each in inputs.values() for warning in each.warnings))


def guesses_of(inputs: dict[str, Input]) -> dict[str, str]:
    return {option: value for each in inputs.values() for option, value in each.guesses.items()}


def _read_queries(request: JobRequest, uploads: Uploads, field: str) -> Input:
    most = settings.MAX_CLUSTER_MOTIFS if isinstance(request, ClusteringRequest) else settings.MAX_QUERIES
    overrides = {key: getattr(request, key) for key in OVERRIDES}
    # Flanks are cut before the width is judged.
    width = _TARGET_WIDTH if request.trim else settings.MAX_QUERY_WIDTH
    reading = _parse(request, uploads, field, max_motifs=most, max_width=width, **overrides)
    given = as_input(reading.motifs, reading.format, reading.warnings, dict(reading.guesses))
    given = given.trimmed() if request.trim else given
    with rejecting(field):
        for motif in given.motifs:
            check_query_width(motif, settings.MAX_QUERY_WIDTH)
    return given


def _read_targets(request: JobRequest, uploads: Uploads) -> Input:
    overrides = {key: getattr(request, f"target_{key}") for key in OVERRIDES}
    reading = _parse(
        request, uploads, "targets", max_motifs=settings.MAX_TARGETS, max_width=_TARGET_WIDTH, **overrides
    )
    return as_input(
        reading.motifs,
        reading.format,
        tuple(f"In your database: {warning}" for warning in reading.warnings),
        {f"target_{key}": value for key, value in reading.guesses.items()},
    )


def as_input(
    motifs: tuple[Motif, ...], format: str, warnings: tuple[str, ...], guesses: dict[str, str]
) -> Input:
    """Motifs taken whole."""
    return Input(motifs, motifs, tuple((0, motif.width) for motif in motifs), format, warnings, guesses)


def _parse(request: JobRequest, uploads: Uploads, field: str, **options: Any) -> Reading:
    text: str = getattr(request, field)
    files = uploads.get(field, [])
    pasted = [(PASTED, text.encode())] if files and text.strip() else []
    with rejecting(field):
        return parse_motifs(
            [*pasted, *files] or text,
            sites=request.sites,
            max_bytes=settings.MAX_INPUT_BYTES,
            skip_broken=True,
            **options,
        )
