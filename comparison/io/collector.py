"""Collect the motifs that the readers find, and apply the options, limits and naming that all share."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any, NamedTuple

from comparison.alphabet import ALPHABETS, DNA, Alphabet, Floats
from comparison.errors import FormatError, LimitError, MotifError
from comparison.io.limits import WIDEST, Budget
from comparison.io.options import ReadingOptions
from comparison.io.record import Record
from comparison.io.repeated_ids import distinct
from comparison.io.text import Line, NotMotifsError, label, quoted
from comparison.io.unpack import PIPELINE_MOTIF, Document, Unpacker, stem_of
from comparison.io.values import Conversion
from comparison.motif import Motif
from comparison.wording import counted, some_of

_MOST_NOTES = 10
_MOST_NAMED = 200
_WHICH_MOTIF = re.compile(r"^The motif .*(?= is [\d,]+ columns wide)")
_URL = re.compile(r"https?://[!#-;=?-~]{1,500}", re.IGNORECASE)


@dataclass(frozen=True)
class Reading:
    """The motifs that `parse_motifs` read, and how it read them.

    Attributes
    ----------
    motifs : tuple of Motif
        The motifs, in the order of the input.
    format : str
        The formats that were recognised, such as "MEME" or "HOMER, JASPAR".
    warnings : tuple of str
        Sentences for the user: what was guessed, what was left out, and which files of a folder were used.
    guesses : dict of str to str
        Each option of `parse_motifs` that had to be guessed, with the value that was taken.
    values : tuple of str
        What the numbers were read as, such as "counts". It is empty for strings and sites.
    places : tuple of int
        Each motif's place in the input, from 1, counting the motifs that were left out.
    """

    motifs: tuple[Motif, ...]
    format: str
    warnings: tuple[str, ...] = ()
    guesses: dict[str, str] = field(default_factory=dict)
    values: tuple[str, ...] = ()
    places: tuple[int, ...] = ()


@dataclass
class _Collected:
    """What one or more documents gave. The dictionaries without values are sets that keep their order."""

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
        """The number of motifs so far, sound or broken."""
        return len(self.motifs) + len(self.broken)

    def extend(self, later: "_Collected") -> None:
        """Append what a later document gave."""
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
        self._all, self._found = _Collected(), _Collected()
        self._passed_over: list[FormatError] = []
        self._labels: dict[str, dict[str, Any]] = {}
        self._too_wide: LimitError | None = None
        self._certain: set[str] = set()
        self._reported: dict[tuple[object, ...], str] = {}
        self._document = Document("", "")
        self._defers_faults = False

    @contextmanager
    def document(self, document: Document, may_be_anything: bool) -> Iterator[None]:
        """Collect one document's motifs within this block.

        A document that proves to be something else gives no motifs, whatever was made of its first lines.
        One that `may_be_anything` is taken for something else unless most of its motifs are sound.
        """
        self._document, self.source = document, label(document.name, 120)
        self._stem = label(document.stem) or stem_of(document.name)
        self._unnamed, self._found, self._defers_faults = 0, _Collected(), may_be_anything
        try:
            with self._judging() if may_be_anything else nullcontext():
                yield
        except NotMotifsError as error:
            self._found = _Collected()
            if document.is_member:
                error.source = self.source
                self._passed_over.append(_bare(error))
            else:
                self.fail(error)
        except FormatError as error:
            self.fail(error)
        self._all.extend(self._found)

    @contextmanager
    def _judging(self) -> Iterator[None]:
        """Read to the end despite faults, then raise `NotMotifsError` if they outnumber the sound motifs."""
        found = self._found
        try:
            yield
        except LimitError as error:
            if error.kind not in ("width", "structure"):
                raise
            raise NotMotifsError(str(error)) from None
        except FormatError as error:
            raise NotMotifsError(error.cause, line=error.line) from None
        finally:
            self._defers_faults = False
        # Many words pass as peptides, so those are no evidence against the faults.
        sound = [each for each in found.motifs if each.alphabet.is_nucleotide or not found.broken]
        if len(found.broken) >= sum(motif.width > 1 for motif in sound):
            first = found.broken[0] if found.broken else FormatError("One position is not a motif.")
            raise NotMotifsError(first.cause, line=first.line, motif=first.motif)
        if found.broken and not self.options.skip_broken:
            raise found.broken[0]

    def reading(self, record: Record) -> "_OneMotif":
        """Read one motif within this block. A fault there is that motif's, unless the record is doubtful."""
        return _OneMotif(self, record)

    @property
    def seen(self) -> int:
        """How many motifs, sound or broken, this document has given."""
        return self._found.count

    @property
    def is_member(self) -> bool:
        """Whether this document came out of a folder, an archive or a workbook."""
        return self._document.is_member

    def warn(self, note: str) -> None:
        """Add a sentence to the reading's warnings, once."""
        self._found.notes[note] = None

    def guess(self, option: str, value: str, note: str = "") -> None:
        """Record the value that was guessed for an option, with a warning if `note` is given."""
        self._found.guesses.setdefault(option, value)
        if note:
            self.warn(note)

    def unread(self, line: Line) -> None:
        """Warn that the text from this line on is part of no motif."""
        where = f" of {self.source}" if self.is_member else ""
        self.warn(f"The text from line {line.number}{where} on, {quoted(line.text)}, was not read.")

    def fail(self, error: FormatError) -> None:
        """Raise the error with its file's name or, with `skip_broken`, make it a warning."""
        if not (self.options.skip_broken or self._defers_faults):
            error.source = self.source
            raise error from None
        self.leave_out(error)

    def leave_out(self, error: FormatError) -> None:
        """Name a motif in a warning, and go on without it."""
        error.source = self.source
        self._found.broken.append(_bare(error))

    def leave_out_wide(self, error: LimitError, record: Record) -> None:
        """Go on without a motif that is too wide. If no other is sound, that will be the error."""
        self._too_wide = self._too_wide or LimitError(str(error), kind="width")
        cause = _WHICH_MOTIF.sub("It", str(error), count=1)
        self.leave_out(FormatError(cause, line=record.line, motif=label(record.id, 60)))

    def describe(self, id: str, *, is_certain: bool, **labels: str) -> None:
        """Label a motif of another document. The first labels stand, unless later ones are more certain."""
        if (id := label(id)) not in self._labels or (is_certain and id not in self._certain):
            self._labels[id] = {key: label(value) for key, value in labels.items() if value}
        if is_certain:
            self._certain.add(id)

    def _repeats_a_report(self, record: Record, width: int) -> bool:
        """Whether this motif was already read from another form of the same report, such as its XML."""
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
        """Raise `LimitError` if this many more motifs would pass the limit."""
        most = self.options.max_motifs
        if most is not None and len(self._all.motifs) + len(self._found.motifs) + more > most:
            raise LimitError(
                f"The input holds more than the limit of {counted(most, 'motif')}.", kind="motifs"
            )

    def check_width(self, width: int, record: Record) -> None:
        """Raise `LimitError` if a motif of this width would pass the limit."""
        limit = min(self.options.max_width or WIDEST, WIDEST)
        if width > limit:
            which = f"The motif {quoted(record.id)}" if record.id else f"The motif at line {record.line or 1}"
            where = f" in {self.source}" if self.source else ""
            raise LimitError(
                f"{which}{where} is {width:,} columns wide; the limit is {limit:,} columns.", kind="width"
            )

    def add(self, record: Record, matrix: Floats, alphabet: Alphabet, lines: Sequence[int] = ()) -> None:
        """Turn a matrix into a motif, and keep it.

        `matrix` is (width, letters), in the alphabet's order. `lines` has the line of each position.
        """
        if not matrix.size:
            raise FormatError("It has no matrix.")
        self.check_width(len(matrix), record)
        if self._document.has_known_motifs and not PIPELINE_MOTIF.search(record.name):
            return
        if not self.options.literal and self._repeats_a_report(record, len(matrix)):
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
            _details(record) | {"run": self._run_of(record)},
        )
        try:
            self._keep(conversion.motif(), record)
        except MotifError as error:
            raise FormatError(f"The matrix is not a motif: {error}.") from None
        if not record.is_from_letters:
            found.values[conversion.kind] = None
        if conversion.is_guess:
            self.guess("values", conversion.kind)
        for note in conversion.general_notes:
            self.warn(note)
        for note in conversion.notes:
            self.warn(f"Motif {quoted(record.id)}: {note}")

    def add_known(self, record: Record, motif: Motif) -> None:
        """Keep a database's motif as one of the user's own, with the figures that the record has for it."""
        self.check_width(motif.width, record)
        self.check_room(1)
        alphabet, run = self._chosen(motif.alphabet, record), self._run_of(record)
        self._keep(
            replace(motif, alphabet=alphabet, database="", discovery=record.discovery, run=run), record
        )

    def _keep(self, motif: Motif, record: Record) -> None:
        found = self._found
        found.motifs.append(motif)
        found.places.append(found.count)
        found.formats[record.format] = None
        found.sources.setdefault(motif.alphabet.name, self.source)

    def _run_of(self, record: Record) -> str:
        return ": ".join(filter(None, [self._document.run, record.run]))

    def _chosen(self, found: Alphabet, record: Record) -> Alphabet:
        """Choose a motif's alphabet: the user's, or else the record's, which knows RNA written with T."""
        if self.options.alphabet is None:
            return record.alphabet if record.alphabet and found is DNA else found
        chosen = ALPHABETS[self.options.alphabet]
        if len(chosen) != len(found):
            raise FormatError(f"It is a {found.label} motif, so it cannot be read as {chosen.label}.")
        return chosen

    def _new_id(self) -> str:
        """Name a motif that has no id: after its file, or else by its number."""
        self._unnamed += 1
        if not self._stem:
            return f"motif_{len(self._all.motifs) + len(self._found.motifs) + 1}"
        return self._stem if self._unnamed == 1 else f"{self._stem}_{self._unnamed}"

    def finish(self, unpacker: Unpacker) -> Reading:
        """Make the reading, or raise the first error if no motif was sound."""
        found = self._all
        if not found.motifs and self._too_wide and not self.options.literal:
            raise self._too_wide
        if not found.motifs:
            alone = " It only names motifs. Give it together with their matrices." if self._labels else ""
            raise next(
                iter(found.broken + self._passed_over), FormatError(f"The input holds no motif.{alone}")
            )
        # What is said of all motifs comes first, so that notes on single ones cannot crowd it out.
        notes = sorted(found.notes, key=lambda note: note.startswith("Motif “"))
        notes = [*_at_most(unpacker.notes), *_at_most(notes)]
        if names := [*(error.source for error in self._passed_over), *unpacker.passed_over]:
            notes.append(f"No motifs were found in {some_of(names, _MOST_NOTES)}.")
        labels = self._labels
        described = [replace(each, **labels[each.id]) if each.id in labels else each for each in found.motifs]
        described = _ranked(described, unpacker.rankings)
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
            collector.leave_out_wide(error, record)
            return True
        return False


def _at_most(notes: list[str]) -> list[str]:
    """Replace a long tail of notes with a count."""
    if len(notes) <= _MOST_NOTES + 1:
        return notes
    return [*notes[:_MOST_NOTES], f"There are {len(notes) - _MOST_NOTES:,} more notes like these."]


def _ranked(motifs: list[Motif], rankings: dict[str, list[str]]) -> list[Motif]:
    """Put each run's motifs in the order of its ranking, if it has one. Unranked motifs go last."""
    ordered: list[Motif] = []
    for run, group in groupby(motifs, lambda motif: motif.run):
        ranks = {name: rank for rank, name in enumerate(dict.fromkeys(rankings.get(run, ())))}
        ordered += sorted(group, key=lambda motif: ranks.get(motif.name, len(ranks)))
    return ordered


def _bare(error: FormatError) -> FormatError:
    """Drop an error's traceback, which would keep its frames alive."""
    error.__context__ = None
    return error.with_traceback(None)


def _details(record: Record) -> dict[str, Any]:
    """Take the labels for a motif from its record, made safe to show."""
    return {
        "background": record.background,
        "discovery": record.discovery,
        "name": label(record.name),
        "family": record.family and label(record.family),
        "tf_class": record.tf_class and label(record.tf_class),
        "species": record.species and label(record.species),
        "url": record.url if _URL.fullmatch(record.url) else "",
    }


def _mixture(found: _Collected) -> list[str]:
    """Warn if DNA and RNA motifs were read together, and refuse protein among either."""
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
    """Word the warnings that name the motifs that were left out."""
    notes = [f"Left out: {error}" for error in broken[:_MOST_NOTES]]
    if rest := broken[_MOST_NOTES:]:
        names = [error.motif or error.source or f"the motif at line {error.line}" for error in rest]
        notes.append(f"Also left out: {some_of(names, _MOST_NAMED)}.")
    return notes
