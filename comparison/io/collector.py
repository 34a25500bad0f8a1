"""Gathering what the readers find: the options, limits, names and warnings that all formats share."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from comparison.alphabet import ALPHABETS, DNA, Alphabet, Floats
from comparison.errors import FormatError, LimitError, MotifError
from comparison.io.limits import WIDEST, Budget
from comparison.io.options import ReadingOptions
from comparison.io.record import Record
from comparison.io.repeated_ids import distinct
from comparison.io.text import Line, NotMotifsError, label, quoted
from comparison.io.values import Conversion
from comparison.motif import Motif
from comparison.wording import counted, some_of

_MOST_NOTES = 10
_MOST_NAMED = 200
_URL = re.compile(r"https?://[!#-;=?-~]{1,500}", re.IGNORECASE)
_EXTENSIONS = re.compile(r"(\.[A-Za-z]\w{0,7})?(\.(gz|bz2|xz))?$")


@dataclass(frozen=True)
class Reading:
    """Motifs, and how they were read.

    `guesses` maps each option of `parse_motifs` that had to be guessed to the value that was taken. `values`
    names the kinds of numbers that were read, such as "counts"; it is empty for strings and sites. `places`
    gives each motif's place in the input, from 1, counting the motifs that were left out.
    """

    motifs: tuple[Motif, ...]
    format: str
    warnings: tuple[str, ...] = ()
    guesses: dict[str, str] = field(default_factory=dict)
    values: tuple[str, ...] = ()
    places: tuple[int, ...] = ()


@dataclass
class _Findings:
    """What documents gave. The dictionaries without values are sets that keep their order."""

    motifs: list[Motif] = field(default_factory=list)
    places: list[int] = field(default_factory=list)
    broken: list[FormatError] = field(default_factory=list)
    formats: dict[str, None] = field(default_factory=dict)
    values: dict[str, None] = field(default_factory=dict)
    notes: dict[str, None] = field(default_factory=dict)
    guesses: dict[str, str] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)

    @property
    def count(self) -> int:
        return len(self.motifs) + len(self.broken)

    def extend(self, later: "_Findings") -> None:
        self.places += [self.count + place for place in later.places]
        self.motifs += later.motifs
        self.broken += later.broken
        self.formats |= later.formats
        self.values |= later.values
        self.notes |= later.notes
        self.guesses, self.sources = later.guesses | self.guesses, later.sources | self.sources


class Collector:
    """Takes the motifs, faults and remarks of one document after another, and makes the `Reading`."""

    def __init__(self, options: ReadingOptions, budget: Budget) -> None:
        self.options, self.budget = options, budget
        self.source = self._stem = ""
        self._unnamed = 0
        self._all, self._found = _Findings(), _Findings()
        self._passed_over: list[FormatError] = []
        self._labels: dict[str, dict[str, Any]] = {}
        self._certain: set[str] = set()
        self._reported: dict[tuple[object, ...], str] = {}
        self._is_member = False

    @contextmanager
    def document(self, source: str, stem: str, is_member: bool) -> Iterator[None]:
        """Its name, or else `stem`, names the motifs that have no id.

        A document that proves to be something else gives no motifs, whatever was made of its first lines.
        """
        self.source, self._is_member = label(source, 120), is_member
        self._stem = label(stem or _EXTENSIONS.sub("", re.split(r"[/\\]", source[-300:])[-1], count=1))
        self._unnamed, self._found = 0, _Findings()
        try:
            yield
        except NotMotifsError as error:
            self._found = _Findings()
            if is_member:
                error.source = self.source
                self._passed_over.append(_bare(error))
            else:
                self.fail(error)
        except FormatError as error:
            self.fail(error)
        self._all.extend(self._found)

    def reading(self, record: Record) -> "_OneMotif":
        """A fault inside this block belongs to this one motif, if the record is surely of a motif."""
        return _OneMotif(self, record)

    @property
    def seen(self) -> int:
        """How many motifs, sound or broken, this document has given."""
        return self._found.count

    def warn(self, note: str) -> None:
        self._found.notes[note] = None

    def guess(self, option: str, value: str, note: str = "") -> None:
        self._found.guesses.setdefault(option, value)
        if note:
            self.warn(note)

    def unread(self, line: Line) -> None:
        """Own up to text that is part of no motif."""
        where = f" of {self.source}" if self._is_member else ""
        self.warn(f"The text from line {line.number}{where} on, {quoted(line.text)}, was not read.")

    def fail(self, error: FormatError) -> None:
        if not self.options.skip_broken:
            error.source = self.source
            raise error from None
        self.leave_out(error)

    def leave_out(self, error: FormatError) -> None:
        """Name a motif in a warning, and go on without it."""
        error.source = self.source
        self._found.broken.append(_bare(error))

    def describe(self, id: str, *, is_certain: bool, **labels: str) -> None:
        """Labels for a motif of another document. The first stand, unless later ones are more certain."""
        if (id := label(id)) not in self._labels or (is_certain and id not in self._certain):
            self._labels[id] = {key: label(value) for key, value in labels.items() if value}
        if is_certain:
            self._certain.add(id)

    def _repeats_a_report(self, record: Record, width: int) -> bool:
        """Whether another file of this folder or archive gave the same finding, as a finder's reports do."""
        if record.discovery is None:
            return False
        folder = self.source.rpartition("/")[0]
        key = (folder, record.discovery.finder, record.id, record.sites, width)
        first = self._reported.setdefault(key, self.source)
        # The reports of one run differ only in their extensions.
        if first == self.source or first.rpartition(".")[0] != self.source.rpartition(".")[0]:
            return False
        self.warn(f"{self.source} repeats motifs of {first}, which were read once.")
        return True

    def check_room(self, more: int) -> None:
        most = self.options.max_motifs
        if most is not None and len(self._all.motifs) + len(self._found.motifs) + more > most:
            raise LimitError(
                f"The input holds more than the limit of {counted(most, 'motif')}.", kind="motifs"
            )

    def check_width(self, width: int, record: Record) -> None:
        limit = min(self.options.max_width or WIDEST, WIDEST)
        if width > limit:
            which = f"The motif {quoted(record.id)}" if record.id else f"The motif at line {record.line or 1}"
            where = f" in {self.source}" if self.source else ""
            raise LimitError(
                f"{which}{where} is {width:,} columns wide; the limit is {limit:,} columns.", kind="width"
            )

    def add(self, record: Record, matrix: Floats, alphabet: Alphabet, lines: Sequence[int] = ()) -> None:
        """`matrix` is (width, letters), in the alphabet's order. `lines` has the positions' lines."""
        if not matrix.size:
            raise FormatError("It has no matrix.")
        self.check_width(len(matrix), record)
        if self._is_member and self._repeats_a_report(record, len(matrix)):
            return
        self.check_room(1)
        options, found, alphabet = self.options, self._found, self._chosen(alphabet, record)
        record.id = label(record.id) or self._new_id()
        conversion = Conversion(
            record,
            matrix,
            alphabet,
            lines,
            options.values,
            options.sites,
            options.literal,
            _details(record),
        )
        try:
            found.motifs.append(conversion.motif())
        except MotifError as error:
            raise FormatError(f"The matrix is not a motif: {error}.") from None
        found.places.append(found.count)
        found.formats[record.format] = None
        found.sources.setdefault(alphabet.name, self.source)
        if not record.is_from_letters:
            found.values[conversion.kind] = None
        if conversion.is_guess:
            self.guess("values", conversion.kind)
        for note in conversion.general_notes:
            self.warn(note)
        for note in conversion.notes:
            self.warn(f"Motif {quoted(record.id)}: {note}")

    def _chosen(self, found: Alphabet, record: Record) -> Alphabet:
        """A format may write RNA with T, and say so elsewhere."""
        if self.options.alphabet is None:
            return record.alphabet if record.alphabet and found is DNA else found
        chosen = ALPHABETS[self.options.alphabet]
        if len(chosen) != len(found):
            raise FormatError(f"It is a {found.label} motif, so it cannot be read as {chosen.label}.")
        return chosen

    def _new_id(self) -> str:
        self._unnamed += 1
        if not self._stem:
            return f"motif_{len(self._all.motifs) + len(self._found.motifs) + 1}"
        return self._stem if self._unnamed == 1 else f"{self._stem}_{self._unnamed}"

    def finish(self) -> Reading:
        found = self._all
        if not found.motifs:
            alone = " It only names motifs: give it together with their matrices." if self._labels else ""
            raise next(
                iter(found.broken + self._passed_over), FormatError(f"The input holds no motif.{alone}")
            )
        # What is said of all motifs comes first, so that notes on single ones cannot crowd it out.
        notes = sorted(found.notes, key=lambda note: note.startswith("Motif “"))
        if len(notes) > _MOST_NOTES + 1:
            notes[_MOST_NOTES:] = [f"There are {len(notes) - _MOST_NOTES:,} more notes like these."]
        if self._passed_over:
            names = [error.source for error in self._passed_over]
            notes.append(f"No motifs were found in {some_of(names, _MOST_NOTES)}.")
        labels = self._labels
        described = [replace(each, **labels[each.id]) if each.id in labels else each for each in found.motifs]
        motifs, renamed = (tuple(described), []) if self.options.keep_ids else distinct(described)
        warnings = (*_left_out(found.broken), *_mixture(found), *notes, *renamed)
        return Reading(
            motifs,
            ", ".join(found.formats),
            warnings,
            found.guesses,
            tuple(found.values),
            tuple(found.places),
        )


class _OneMotif(NamedTuple):
    """The context of `Collector.reading`. It is entered once a motif, and a generator would cost more."""

    collector: Collector
    record: Record

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if error is None:
            return False
        collector, record = self
        if isinstance(error, FormatError):
            line = error.line or record.line
            if record.is_doubtful:
                raise NotMotifsError(error.cause, line=line) from None
            collector.fail(FormatError(error.cause, line=line, motif=label(record.id, 60)))
            return True
        if isinstance(error, LimitError) and error.kind == "width" and collector.options.skip_wide:
            collector.leave_out(FormatError(str(error), line=record.line, motif=label(record.id, 60)))
            return True
        return False


def _bare(error: FormatError) -> FormatError:
    """Without the frames that it would keep alive."""
    error.__context__ = None
    return error.with_traceback(None)


def _details(record: Record) -> dict[str, Any]:
    return {
        "background": record.background,
        "discovery": record.discovery,
        "name": label(record.name),
        "family": record.family and label(record.family),
        "tf_class": record.tf_class and label(record.tf_class),
        "species": record.species and label(record.species),
        "url": record.url if _URL.fullmatch(record.url) else "",
    }


def _mixture(found: _Findings) -> list[str]:
    if len(found.sources) == 1:
        return []
    firsts: dict[str, Motif] = {}
    for motif in found.motifs:
        firsts.setdefault(motif.alphabet.name, motif)
    examples = " and ".join(
        f"{quoted(motif.id)}{f' in {found.sources[name]}' if found.sources[name] else ''} "
        f"is {motif.alphabet.label}"
        for name, motif in firsts.items()
    )
    if "protein" in firsts:
        raise FormatError(f"The motifs mix alphabets: {examples}. Give each alphabet separately.")
    return [f"The motifs mix DNA and RNA: {examples}."]


def _left_out(broken: list[FormatError]) -> list[str]:
    notes = [f"Left out: {error}" for error in broken[:_MOST_NOTES]]
    if rest := broken[_MOST_NOTES:]:
        names = [error.motif or error.source or f"the motif at line {error.line}" for error in rest]
        notes.append(f"Also left out: {some_of(names, _MOST_NAMED)}.")
    return notes
