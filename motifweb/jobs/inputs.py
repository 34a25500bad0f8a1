"""Read the inputs of a request (each box's text and its files) within the site's limits."""

from dataclasses import dataclass, replace
from typing import Any, Self

from django.conf import settings

from comparison import LimitError, Motif, MotifError, parse_motifs
from comparison.io import OVERRIDES, distinct
from comparison.library import NamedMotif, is_sequence, take_names
from comparison.motif import check_query_width
from comparison.trimming import informative_span
from comparison.wording import counted, some_of
from motifweb import site_databases
from motifweb.jobs import names
from motifweb.jobs.requests import ClusteringRequest, JobRequest, SearchRequest, Uploads
from motifweb.rejection import Rejection, rejecting

PASTED = "pasted text"
VALUE_NOUNS = {kind: kind for kind in OVERRIDES["values"]} | {
    "log-odds": "log odds",
    "contributions": "contribution scores",
}
# Targets have no limit of their own on width; this one only keeps a matrix that is no motif out of memory.
_TARGET_WIDTH = 1000


@dataclass(frozen=True)
class Input:
    """One box and its files, as read. `motifs` are what is compared: the columns `spans` of `originals`.

    `values` are the kinds of numbers that were read, and `found` the known motifs that the box named.
    """

    motifs: tuple[Motif, ...]
    originals: tuple[Motif, ...]
    spans: tuple[tuple[int, int], ...]
    format: str
    warnings: tuple[str, ...]
    guesses: dict[str, str]
    values: tuple[str, ...] = ()
    found: tuple[NamedMotif, ...] = ()

    @property
    def headline(self) -> str:
        alphabets = " and ".join(dict.fromkeys(motif.alphabet.label for motif in self.motifs))
        how = " and ".join(
            filter(None, ["by name" if self.found else "", self.format and f"{self.format} format"])
        )
        kinds = f" as {some_of([VALUE_NOUNS[kind] for kind in self.values])}" if self.values else ""
        return f"Read {counted(len(self.motifs), f'{alphabets} motif')} ({how}){kinds}"

    @property
    def is_protein(self) -> bool:
        return not self.motifs[0].alphabet.is_nucleotide

    def trimmed(self) -> Self:
        """With each motif's uninformative flanks left out of what is compared."""
        spans = tuple(map(informative_span, self.originals))
        motifs = tuple(motif.columns(*span) for motif, span in zip(self.originals, spans, strict=True))
        return replace(self, motifs=motifs, spans=spans)


def read_inputs(
    request: JobRequest, uploads: Uploads, ready: dict[str, Input] | None = None
) -> dict[str, Input]:
    """Those of the request's inputs that were given. Any that are `ready` are not read again."""
    inputs = {
        field: (ready or {}).get(field) or _read(request, uploads, field)
        for field in request.INPUTS
        if getattr(request, field).strip() or uploads.get(field)
    }
    # REST is a factor of DNA, but four residues where it is to be compared with protein.
    spelled = [
        field
        for field, each in inputs.items()
        if each.found
        and not each.is_protein
        and all(is_sequence(found.text, "protein") for found in each.found)
    ]
    if spelled and (any(each.is_protein for each in inputs.values()) or _searches_protein(request)):
        inputs |= {field: _read(request, uploads, field, with_names=False) for field in spelled}
    return inputs


def require(inputs: dict[str, Input], field: str) -> Input:
    if field not in inputs:
        raise Rejection(
            "The input is empty. Paste a motif, such as TGASTCA, name a factor, or choose a file.",
            field=field,
        )
    return inputs[field]


def warnings_of(inputs: dict[str, Input]) -> list[str]:
    return list(dict.fromkeys(warning for each in inputs.values() for warning in each.warnings))


def guesses_of(inputs: dict[str, Input]) -> dict[str, str]:
    return {option: value for each in inputs.values() for option, value in each.guesses.items()}


def as_input(
    motifs: tuple[Motif, ...], format: str, warnings: tuple[str, ...], guesses: dict[str, str]
) -> Input:
    """Motifs taken whole."""
    return Input(motifs, motifs, tuple((0, motif.width) for motif in motifs), format, warnings, guesses)


def _searches_protein(request: JobRequest) -> bool:
    if not isinstance(request, SearchRequest) or not request.databases:
        return False
    return not any(database.alphabet.is_nucleotide for database in site_databases.choose(request.databases))


def _read(request: JobRequest, uploads: Uploads, field: str, *, with_names: bool = True) -> Input:
    is_targets = field == "targets"
    options = {key: getattr(request, f"target_{key}" if is_targets else key) for key in OVERRIDES}
    if is_targets:
        options["max_motifs"] = settings.MAX_TARGETS
    else:
        is_clustering = isinstance(request, ClusteringRequest)
        options["max_motifs"] = settings.MAX_CLUSTER_MOTIFS if is_clustering else settings.MAX_QUERIES
    # Flanks are cut before the width is judged.
    options["max_width"] = _TARGET_WIDTH if is_targets or request.trim else settings.MAX_QUERY_WIDTH
    options["sites"] = request.sites
    text, files = getattr(request, field), uploads.get(field, [])
    with rejecting(field):
        found = (
            take_names(text, site_databases.catalogue_for_form(), options["alphabet"]) if with_names else []
        )
        given = _named(found, files, options) if found else _parsed(text, files, options)
        if is_targets:
            return replace(
                given,
                warnings=tuple(f"In your database: {warning}" for warning in given.warnings),
                guesses={f"target_{key}": value for key, value in given.guesses.items()},
            )
        given = given.trimmed() if request.trim else given
        for motif in given.motifs:
            check_query_width(motif, settings.MAX_QUERY_WIDTH)
    return given


def _parsed(text: str, files: list[tuple[str, bytes]], options: dict[str, Any]) -> Input:
    pasted = [(PASTED, text.encode())] if files and text.strip() else []
    catalogue = site_databases.catalogue_for_form()
    reading = parse_motifs(
        [*pasted, *files] or text,
        max_bytes=settings.MAX_INPUT_BYTES,
        skip_broken=True,
        catalogue=catalogue,
        **options,
    )
    given = as_input(reading.motifs, reading.format, reading.warnings, dict(reading.guesses))
    hint = [] if options["alphabet"] else names.namesake_warnings(text, catalogue)
    return replace(given, values=reading.values, warnings=(*given.warnings, *hint))


def _named(found: list[NamedMotif], files: list[tuple[str, bytes]], options: dict[str, Any]) -> Input:
    """The known motifs, followed by those of any files."""
    rest = _parsed("", files, options) if files else as_input((), "", (), {})
    motifs, renamed = distinct([*names.motifs_of(found, options["alphabet"]), *rest.motifs])
    if len(motifs) > options["max_motifs"]:
        raise LimitError(
            f"These are {len(motifs):,} motifs; the limit is {options['max_motifs']:,}.", kind="motifs"
        )
    for motif in motifs:
        if len(motif.alphabet) != len(motifs[0].alphabet):
            raise MotifError(
                f"“{motifs[0].id}” is {motifs[0].alphabet.label} and “{motif.id}” is {motif.alphabet.label}, "
                "so they cannot be used together."
            )
    warnings = (*names.what_was_taken(found), *rest.warnings, *renamed)
    return replace(
        as_input(motifs, rest.format, warnings, rest.guesses), values=rest.values, found=tuple(found)
    )
