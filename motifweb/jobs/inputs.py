"""Read the inputs of a request (each box's text and its files) within the site's limits."""

from dataclasses import dataclass, replace
from typing import Any, Self

from django.conf import settings

from comparison import LimitError, Motif, MotifError, parse_motifs
from comparison.interpret.reporting import with_run_names
from comparison.io import OVERRIDES, distinct
from comparison.library import NamedMotif, is_sequence, take_names
from comparison.library.lookup import namesake_warnings
from comparison.motif import within_query_width
from comparison.trimming import informative_span
from comparison.wording import counted, some_of
from motifweb import site_databases
from motifweb.jobs import names
from motifweb.jobs.requests import ClusteringRequest, JobRequest, RunsRequest, SearchRequest, Uploads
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
    # The names that its runs were read under, before the user renamed any.
    runs: tuple[str, ...] = ()

    @property
    def headline(self) -> str:
        """One line for the preview, such as "Read 2 DNA motifs (MEME format) as probabilities"."""
        alphabets = " and ".join(dict.fromkeys(motif.alphabet.label for motif in self.motifs))
        how = " and ".join(filter(None, ["by name" if self.found else "", self._format_words]))
        kinds = f" as {some_of([VALUE_NOUNS[kind] for kind in self.values])}" if self.values else ""
        return f"Read {counted(len(self.motifs), f'{alphabets} motif')} ({how}){kinds}"

    @property
    def _format_words(self) -> str:
        is_noun = not self.format or self.format.endswith((" table", "list of ids", "list of names"))
        return self.format if is_noun else f"{self.format} format"

    @property
    def is_protein(self) -> bool:
        return not self.motifs[0].alphabet.is_nucleotide

    def trimmed(self) -> Self:
        """Cut each motif's uninformative flanks from what is compared. The originals are kept."""
        spans = tuple(map(informative_span, self.originals))
        motifs = tuple(motif.columns(*span) for motif, span in zip(self.originals, spans, strict=True))
        return replace(self, motifs=motifs, spans=spans)


def read_inputs(
    request: JobRequest, uploads: Uploads, ready: dict[str, Input] | None = None
) -> dict[str, Input]:
    """Read each input that the request has text or files for. Any that are `ready` are not read again."""
    inputs = {
        field: (ready or {}).get(field) or _read(request, uploads, field)
        for field in request.INPUTS
        if getattr(request, field).strip() or uploads.get(field)
    }
    # "REST" names a factor, but it is four amino acids where it is to be compared with protein.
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
    """Give one input, or reject the request because that input is empty."""
    if field not in inputs:
        raise Rejection(
            "The input is empty. Paste a motif, such as TGASTCA, name a factor, or choose a file or folder.",
            field=field,
        )
    return inputs[field]


def warnings_of(inputs: dict[str, Input]) -> list[str]:
    """The warnings of all inputs, each once."""
    return list(dict.fromkeys(warning for each in inputs.values() for warning in each.warnings))


def guesses_of(inputs: dict[str, Input]) -> dict[str, str]:
    """The options that were guessed for any input, with their values."""
    return {option: value for each in inputs.values() for option, value in each.guesses.items()}


def as_input(
    motifs: tuple[Motif, ...], format: str, warnings: tuple[str, ...], guesses: dict[str, str]
) -> Input:
    """Wrap motifs that are already read as an untrimmed `Input`."""
    return Input(motifs, motifs, tuple((0, motif.width) for motif in motifs), format, warnings, guesses)


def _searches_protein(request: JobRequest) -> bool:
    if not isinstance(request, SearchRequest) or not request.databases:
        return False
    return not any(database.alphabet.is_nucleotide for database in site_databases.choose(request.databases))


def _read(request: JobRequest, uploads: Uploads, field: str, *, with_names: bool = True) -> Input:
    """Read one box and its files. Without `with_names`, a word in the box is never a factor's name."""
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
        if isinstance(request, RunsRequest):
            given = _with_named_runs(given, request.run_names or {})
        return _narrow_enough(given.trimmed() if request.trim else given)


def _with_named_runs(given: Input, run_names: dict[str, str]) -> Input:
    """Rename the input's runs. Known motifs that the box names beside files are a run of their own."""
    runs = tuple(dict.fromkeys(motif.run for motif in given.motifs))
    unnamed = {"": run_names.get(PASTED, PASTED)} if len(runs) > 1 else {}
    motifs = tuple(with_run_names(given.motifs, unnamed | run_names))
    return replace(given, motifs=motifs, originals=motifs, runs=tuple(run or PASTED for run in runs))


def _narrow_enough(given: Input) -> Input:
    """Leave out the motifs that are too wide even after trimming."""
    kept, notes = within_query_width(given.motifs, settings.MAX_QUERY_WIDTH)
    if not notes:
        return given
    rows = [row for row in zip(given.motifs, given.originals, given.spans, strict=True) if row[0] in kept]
    motifs, originals, spans = zip(*rows, strict=True)
    return replace(given, motifs=motifs, originals=originals, spans=spans, warnings=(*notes, *given.warnings))


def _parsed(text: str, files: list[tuple[str, bytes]], options: dict[str, Any]) -> Input:
    """Read text and files as motifs. A broken or over-wide motif is left out with a warning."""
    pasted = [(PASTED, text.encode())] if files and text.strip() else []
    catalogue = site_databases.catalogue_for_form()
    reading = parse_motifs(
        [*pasted, *files] or text,
        max_bytes=settings.MAX_INPUT_BYTES,
        skip_broken=True,
        skip_wide=True,
        catalogue=catalogue,
        **options,
    )
    given = as_input(reading.motifs, reading.format, reading.warnings, dict(reading.guesses))
    hint = [] if options["alphabet"] else namesake_warnings(text, catalogue)
    return replace(given, values=reading.values, warnings=(*given.warnings, *hint))


def _named(found: list[NamedMotif], files: list[tuple[str, bytes]], options: dict[str, Any]) -> Input:
    """Join the known motifs that the box names to the motifs of any files."""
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
