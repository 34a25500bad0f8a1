"""Read one input of a request (its text and its files) within the site's limits."""

from dataclasses import dataclass
from typing import Any

from django.conf import settings

from comparison import LimitError, Motif, Reading, parse_motifs
from comparison.motif import check_query_width
from comparison.trimming import informative_span
from comparison.wording import counted, some_of
from motifweb.jobs.requests import ClusteringRequest, JobRequest, Uploads
from motifweb.rejection import Rejection, as_sentence, over_limit, rejecting

PASTED = "pasted text"
# Targets have no limit of their own on width; this one only keeps a matrix that is no motif out of memory.
_TARGET_WIDTH = 1000
_FLAT_BITS = 3


@dataclass(frozen=True)
class Input:
    """`motifs` are what is compared: the columns `spans` of `originals`."""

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

    def record(self, index: int) -> dict[str, Any]:
        """One motif as it is stored: whole, with the columns that were kept."""
        return {"motif": self.originals[index].to_dict(), "kept": self.spans[index]}


def read_inputs(request: JobRequest, uploads: Uploads) -> dict[str, Input]:
    """Those of the request's inputs that were given."""
    return {
        field: _read_targets(request, uploads)
        if field == "targets"
        else _read_queries(request, uploads, field)
        for field in request.INPUTS
        if getattr(request, field).strip() or uploads.get(field)
    }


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
    overrides = {key: getattr(request, key) for key in ("alphabet", "layout", "lines")}
    # Flanks are cut before the width is judged.
    width = _TARGET_WIDTH if request.trim else settings.MAX_QUERY_WIDTH
    reading = _parse(request, uploads, field, max_motifs=most, max_width=width, **overrides)
    spans = tuple(informative_span(m) if request.trim else (0, m.width) for m in reading.motifs)
    motifs = tuple(
        m.columns(*span) if request.trim else m for m, span in zip(reading.motifs, spans, strict=True)
    )
    with rejecting(field):
        for motif in motifs:
            check_query_width(motif, settings.MAX_QUERY_WIDTH)
    warnings = (*reading.warnings, *_flatness(motifs))
    return Input(motifs, reading.motifs, spans, reading.format, warnings, dict(reading.guesses))


def _read_targets(request: JobRequest, uploads: Uploads) -> Input:
    overrides = {key: getattr(request, f"target_{key}") for key in ("alphabet", "layout", "lines")}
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
    pasted = [(PASTED, text.encode(errors="replace"))] if files and text.strip() else []
    with rejecting(field):
        try:
            return parse_motifs(
                [*pasted, *files] or text,
                sites=request.sites,
                max_bytes=settings.MAX_INPUT_BYTES,
                skip_broken=True,
                **options,
            )
        except LimitError as error:
            if "wide" in str(error):  # The command line shares the limit on width.
                raise
            raise over_limit(as_sentence(str(error)), field) from None


def _flatness(motifs: tuple[Motif, ...]) -> list[str]:
    flat = [f"“{motif.id}”" for motif in motifs if motif.information.sum() < _FLAT_BITS]
    if not flat:
        return []
    return [
        f"{some_of(flat)} {'is' if len(flat) == 1 else 'are'} nearly flat (under {_FLAT_BITS} bits in all), "
        "so any match says little. If this is a contribution-score export, use the frequency matrix instead."
    ]
