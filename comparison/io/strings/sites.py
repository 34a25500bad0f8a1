"""Count aligned sites into one motif."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import PROTEIN, Alphabet, Floats
from comparison.errors import FormatError
from comparison.io.codes import shares
from comparison.io.collector import Collector
from comparison.io.limits import WIDEST
from comparison.io.record import Record
from comparison.io.strings.entries import Entry
from comparison.io.strings.evidence import likeliest_alphabet
from comparison.io.text import FIND_MOTIFS_FIRST, quoted
from comparison.wording import counted

Tally = NDArray[np.int64]

SITE = re.compile(r"[A-Za-z.~-]++")
_CORE = re.compile(r"[a-z]*+([A-Z]++)[a-z]*+")
# Sites this wide may be whole sequences, such as ChIP peaks of one length.
_SUSPECT_WIDTH = 40
_MANY_SITES = 50


def read(entries: list[Entry], record: Record, collector: Collector, has_flanks: bool = False) -> None:
    """Add the motif of these sites. `has_flanks` says that their format puts flanks in lower case."""
    if len({entry.id for entry in entries}) == 1 and not record.id:
        record.id, record.name = entries[0].id, entries[0].name
    with collector.reading(record):
        texts = [entry.text for entry in entries]
        if found := cores(texts):
            texts = found
            if not has_flanks:
                collector.warn(
                    "Only the upper-case part of each site was counted, not its lower-case flanks."
                )
        width = Counter(map(len, texts)).most_common(1)[0][0]
        for entry, text in zip(entries, texts, strict=True):
            if not SITE.fullmatch(text):
                raise FormatError(
                    f"{quoted(text)} is not a site: only letters and gaps may be in one.", line=entry.line
                )
            if len(text) != width:
                raise FormatError(
                    f"This site has {len(text):,} letters, but others have {width:,}.", line=entry.line
                )
        if width > WIDEST:
            raise FormatError(f"These sequences are {width:,} letters long. {FIND_MOTIFS_FIRST}")
        counts = tally("".join(texts), width)
        letters = letters_in(counts)
        is_cased = len(texts) >= 5 or record.format != "sites" or all(text.isupper() for text in texts)
        is_protein = is_cased and sum(map(letters.count, "BJOUZ")) <= 0.01 * len(letters)
        if any(entry.as_typed for entry in entries):
            alphabet = PROTEIN
        else:
            alphabet = likeliest_alphabet(letters, collector, is_protein, quietly=len(letters) >= 100)
        table = shares(alphabet)
        if unknown := next((letter for letter in dict.fromkeys(letters) if not table[ord(letter)].any()), ""):
            line = next(
                entry.line for entry, text in zip(entries, texts, strict=True) if unknown in text.upper()
            )
            raise FormatError(
                f"{quoted(unknown)} is not a {alphabet.label} letter or ambiguity code.", line=line
            )
        add(record, counts, alphabet, collector)


def read_alignment(pieces: list[Entry], record: Record, collector: Collector) -> None:
    """Add the motif of an alignment, in which the pieces with one name are one sequence."""
    record.line = pieces[0].line if pieces else record.line
    with collector.reading(record):
        if not pieces:
            raise FormatError("The alignment has no sequences.")
        entries = [Entry(entry.line, entry.text.upper()) for entry in joined(pieces)]
        read(entries, record, collector)


def joined(pieces: list[Entry]) -> list[Entry]:
    """Join the pieces of an interleaved alignment, whose names come round in one order.

    Others stay as they are.
    """
    names = [piece.id for piece in pieces]
    count = next((at for at, name in enumerate(names) if at and name == names[0]), len(names))
    if count < 2 or names != names[:count] * (len(names) // count):
        return pieces
    return [pieces[at]._replace(text="".join(each.text for each in pieces[at::count])) for at in range(count)]


def are_alike(texts: list[str]) -> bool:
    """Whether equally long strings agree at half of their positions, as the sites of one factor do."""
    counts = tally("".join(texts), len(texts[0]))
    return bool((counts * (counts - 1)).sum() >= 0.5 * len(texts[0]) * len(texts) * (len(texts) - 1))


def cores(sites: Sequence[str]) -> list[str] | None:
    """Cut out the upper-case core of each site, if all have one of the same length."""
    found: list[str] = []
    for site in sites:
        match = _CORE.fullmatch(site)
        if match is None or (found and len(match[1]) != len(found[0])):
            return None
        found.append(match[1])
    return found if len(found[0]) >= 3 and found != sites else None


def tally(joined: str, width: int) -> Tally:
    """Count each ASCII code, in upper case, at each position of sites that are laid end to end."""
    codes = np.frombuffer(joined.encode("ascii").upper(), dtype=np.uint8).reshape(-1, width)
    counts = np.zeros(width * 128, dtype=np.int64)
    step = max(1, 500_000 // width)
    for start in range(0, len(codes), step):
        cells = codes[start : start + step] + np.arange(width) * 128
        counts += np.bincount(cells.ravel(), minlength=len(counts))
    return counts.reshape(width, 128)


def letters_in(counts: Tally) -> str:
    """Spell the counted letters in about their proportions, each at least once, in a few thousand."""
    totals = counts.sum(axis=0)
    scaled = np.ceil(totals * min(1, 2000 / totals.sum())).astype(int).tolist()
    return "".join(chr(code) * times for code, times in enumerate(scaled) if chr(code).isalpha())


def add(record: Record, counts: Tally, alphabet: Alphabet, collector: Collector) -> None:
    """Add the motif of counted letters.

    Gaps are not counted, and an ambiguity code is shared among its letters.
    """
    matrix = counts @ shares(alphabet)
    occupied = matrix.sum(axis=1) > 0
    if not occupied.all():
        collector.warn(
            f"Left out of the alignment: {counted(int((~occupied).sum()), 'column')} of gaps alone."
        )
    matrix = matrix[occupied]
    is_guess = collector.options.lines is None and record.format.endswith("sites")
    # In a folder, a long list of words is as likely to be a table of k-mers.
    is_suspect = len(matrix) > _SUSPECT_WIDTH or (collector.is_member and matrix[0].sum() >= _MANY_SITES)
    if is_suspect and is_guess and not _looks_aligned(matrix):
        record.is_doubtful = True
        raise FormatError(
            "These sequences have nothing in common position by position, so they are not aligned sites. "
            + FIND_MOTIFS_FIRST
        )
    record.values, record.is_from_letters = "counts", True
    collector.add(record, matrix, alphabet)


def _looks_aligned(matrix: Floats) -> bool:
    """Whether two sites agree more often than their composition explains: overall, or in a clear core."""
    totals = matrix.sum(axis=1)
    agreement = (matrix * (matrix - 1)).sum(axis=1) / np.maximum(totals * (totals - 1), 1)
    excess = agreement - ((matrix.sum(axis=0) / matrix.sum()) ** 2).sum()
    return bool(excess.mean() > 0.12 or (totals.max() >= 10 and (excess > 0.3).sum() >= 3))
