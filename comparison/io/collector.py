"""Gathering what the readers find: the options, limits, names and warnings that all formats share."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from comparison.alphabet import ALPHABETS, Alphabet, Floats
from comparison.errors import FormatError, LimitError, MotifError
from comparison.io import values
from comparison.io.limits import WIDEST, Budget
from comparison.io.record import AlphabetName, Layout, Lines, Record
from comparison.io.repeated_ids import distinct
from comparison.io.text import label, quoted
from comparison.motif import Motif
from comparison.wording import counted

_MOST_NOTES = 10
_MOST_EXPLAINED = 10
_MOST_BROKEN = 2000
_URL = re.compile(r"https?://[!#-;=?-~]{1,500}", re.IGNORECASE)
_EXTENSIONS = re.compile(r"(\.[A-Za-z]\w{0,7})?(\.(gz|bz2|xz))?$")


@dataclass(frozen=True)
class Reading:
    """Motifs, and how they were read.

    `guesses` maps each option of `parse_motifs` that had to be guessed to the value that was taken.
    """

    motifs: tuple[Motif, ...]
    format: str
    warnings: tuple[str, ...] = ()
    guesses: dict[str, str] = field(default_factory=dict)


@dataclass
class Collector:
    budget: Budget
    alphabet: AlphabetName | None
    layout: Layout | None
    lines: Lines | None
    sites: float
    max_motifs: int | None
    max_width: int | None
    skip_broken: bool

    def __post_init__(self) -> None:
        self.motifs: list[Motif] = []
        self.broken: list[FormatError] = []
        self._passed_over: list[FormatError] = []
        self._formats: dict[str, None] = {}
        self._notes: dict[str, None] = {}
        self._guesses: dict[str, str] = {}
        self._sources: dict[str, str] = {}
        self.begin("")

    def begin(self, source: str, stem: str = "") -> None:
        """Turn to another document. Its name also names the motifs that have no id."""
        self.source = label(source, 120)
        self._stem = label(stem or _EXTENSIONS.sub("", re.split(r"[/\\]", source[-300:])[-1], count=1))
        self._unnamed = 0

    def warn(self, note: str) -> None:
        self._notes[note] = None

    def guess(self, option: str, value: str, note: str = "") -> None:
        self._guesses.setdefault(option, value)
        if note:
            self.warn(note)

    def check_room(self, more: int) -> None:
        if self.max_motifs is not None and len(self.motifs) + more > self.max_motifs:
            raise LimitError(
                f"The input holds more than the limit of {counted(self.max_motifs, 'motif')}.", kind="motifs"
            )

    def check_width(self, width: int, record: Record) -> None:
        limit = min(self.max_width or WIDEST, WIDEST)
        if width > limit:
            which = f"The motif {quoted(record.id)}" if record.id else f"The motif at line {record.line or 1}"
            where = f" in {self.source}" if self.source else ""
            raise LimitError(
                f"{which}{where} is {width:,} columns wide; the limit is {limit:,} columns.", kind="width"
            )

    @contextmanager
    def reading(self, record: Record) -> Iterator[None]:
        """A fault inside this block belongs to this one motif."""
        try:
            yield
        except FormatError as error:
            self.fail(FormatError(error.cause, line=error.line or record.line, motif=label(record.id, 60)))

    def fail(self, error: FormatError) -> None:
        error.source = self.source
        if not self.skip_broken:
            raise error from None
        self.broken.append(error.with_traceback(None))
        if len(self.broken) > _MOST_BROKEN:
            raise self.broken[0] from None

    def pass_over(self, error: FormatError) -> None:
        """The document is a member of an archive that holds something other than motifs."""
        error.source = self.source
        self._passed_over.append(error.with_traceback(None))

    def add(self, record: Record, matrix: Floats, alphabet: Alphabet, lines: Sequence[int] = ()) -> None:
        """`matrix` is (width, letters), in the alphabet's order. `lines` has the positions' lines."""
        if not matrix.size:
            raise FormatError("It has no matrix.")
        self.check_width(len(matrix), record)
        self.check_room(1)
        alphabet = self._chosen(alphabet)
        record.id = label(record.id) or self._new_id()
        try:
            motif = values.build(
                record,
                matrix,
                alphabet,
                lines,
                lambda note: self.warn(f"Motif {quoted(record.id)}: {note}"),
                sites=record.sites or self.sites,
                background=record.background,
                discovery=record.discovery,
                name=label(record.name),
                family=record.family and label(record.family),
                tf_class=record.tf_class and label(record.tf_class),
                species=record.species and label(record.species),
                url=record.url if _URL.fullmatch(record.url) else "",
            )
        except MotifError as error:
            raise FormatError(f"The matrix is not a motif: {error}.") from None
        self.motifs.append(motif)
        self._formats[record.format] = None
        self._sources.setdefault(alphabet.name, self.source)

    def _chosen(self, found: Alphabet) -> Alphabet:
        if self.alphabet is None:
            return found
        chosen = ALPHABETS[self.alphabet]
        if len(chosen) != len(found):
            raise FormatError(f"It is a {found.label} motif, so it cannot be read as {chosen.label}.")
        return chosen

    def _new_id(self) -> str:
        self._unnamed += 1
        if not self._stem:
            return f"motif_{len(self.motifs) + 1}"
        return self._stem if self._unnamed == 1 else f"{self._stem}_{self._unnamed}"

    def finish(self) -> Reading:
        if not self.motifs:
            raise next(iter(self.broken + self._passed_over), FormatError("The input holds no motif."))
        notes = list(self._notes)
        if len(notes) > _MOST_NOTES + 1:
            notes[_MOST_NOTES:] = [f"There are {len(notes) - _MOST_NOTES:,} more notes like these."]
        if self._passed_over:
            names = [error.source for error in self._passed_over]
            more = f" and {len(names) - _MOST_NOTES:,} more" if len(names) > _MOST_NOTES else ""
            notes.append(f"No motifs were found in {', '.join(names[:_MOST_NOTES])}{more}.")
        motifs, renamed = distinct(self.motifs)
        warnings = (*_left_out(self.broken), *self._mixture(), *notes, *renamed)
        return Reading(motifs, ", ".join(self._formats), warnings, self._guesses)

    def _mixture(self) -> list[str]:
        if len(self._sources) == 1:
            return []
        examples = " and ".join(
            f"{quoted(next(m.id for m in self.motifs if m.alphabet.name == name))}"
            f"{f' in {source}' if source else ''} is {ALPHABETS[name].label}"
            for name, source in self._sources.items()
        )
        if "protein" in self._sources:
            raise FormatError(f"The motifs mix alphabets: {examples}. Give each alphabet separately.")
        return [f"The motifs mix DNA and RNA: {examples}."]


def _left_out(broken: list[FormatError]) -> list[str]:
    notes = [f"Left out: {error}" for error in broken[:_MOST_EXPLAINED]]
    if rest := broken[_MOST_EXPLAINED:]:
        names = ", ".join(error.motif or error.source or f"the motif at line {error.line}" for error in rest)
        notes.append(f"Also left out as unreadable: {names}.")
    return notes
