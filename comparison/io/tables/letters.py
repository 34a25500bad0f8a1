"""Find which alphabet a table's letters are, and which of them are no part of the motif."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from comparison.alphabet import DNA, PROTEIN, RNA, Alphabet, Floats
from comparison.errors import FormatError
from comparison.io.codes import NUCLEOTIDE_LETTERS
from comparison.io.collector import Collector
from comparison.io.record import Layout, alphabet_of, order_of

_GAPS = "*-+."
_FEWEST_AMINO_ACIDS = 5


class Grid(NamedTuple):
    """A matrix of the shape (width, letters), with its alphabet and the line of each position.

    `layout` is set where the matrix had no letters and its shape alone told which way round it lay.
    """

    matrix: Floats
    alphabet: Alphabet
    lines: Sequence[int] = ()
    layout: Layout | None = None
    has_position_rows: bool = False


def by_letter(letters: list[str], matrix: Floats, line: int | None, collector: Collector) -> Grid:
    """Put a matrix with a column for each of `letters` into its alphabet's order."""
    ordered, alphabet = _in_alphabet_order(letters, matrix, line, collector)
    return Grid(np.ascontiguousarray(ordered), alphabet)


def guess_alphabet(alphabet: Alphabet, collector: Collector, quietly: bool = False) -> None:
    """Say which letters a matrix without any was given, unless the user chose them."""
    if collector.options.alphabet is None:
        order = f"{alphabet.label}, in the order {', '.join(alphabet.letters)}"
        note = f"No letters are given, so the numbers were read as {order}."
        collector.guess("alphabet", alphabet.name, "" if quietly else note)


def _in_alphabet_order(
    letters: list[str], matrix: Floats, line: int | None, collector: Collector
) -> tuple[Floats, Alphabet]:
    """Reorder the columns, and drop those of gaps, unknown letters and unused ambiguity codes."""
    if letters == ["A", "C", "G", "T"]:
        return matrix, DNA
    if not all(len(letter) == 1 for letter in letters):
        alphabet_of([*letters, "…"], line)
    given = {letter.upper() for letter in letters} - set(_GAPS)
    is_nucleotides = given <= NUCLEOTIDE_LETTERS and (given >= set("ACG") or given <= set("ACGTUN"))
    is_used = np.count_nonzero(matrix, axis=0).tolist()
    extras = _GAPS + ("NX" if is_nucleotides else "BZXJUO")
    if is_nucleotides and given >= set("RYSWKM"):
        extras += "RYSWKMBDHV"
    kept = [index for index, letter in enumerate(letters) if letter.upper() not in extras]
    core = [letters[index] for index in kept]
    if ignored := [
        each for each, used in zip(letters, is_used, strict=True) if used and each.upper() in extras
    ]:
        collector.warn(
            f"The numbers for {', '.join(ignored)} were left out: only plain letters are compared."
        )
    if not is_nucleotides and _are_the_amino_acids_seen(core, matrix):
        collector.warn(
            "The table lacks some amino acids. Its totals are even, so their counts were taken as 0."
        )
        whole = np.zeros((len(matrix), len(PROTEIN)))
        whole[:, [PROTEIN.letters.index(letter) for letter in core]] = matrix[:, kept]
        return whole, PROTEIN
    present = {letter.upper() for letter in core}
    for alphabet in (DNA, RNA, PROTEIN):
        if present < set(alphabet.letters) and len(present) >= len(alphabet) / 2:
            missing = " or ".join(letter for letter in alphabet.letters if letter not in present)
            raise FormatError(f"The matrix has no numbers for {missing}.", line=line)
    alphabet = alphabet_of(core, line)
    return matrix[:, [kept[index] for index in order_of(core, alphabet)]], alphabet


def _are_the_amino_acids_seen(letters: list[str], matrix: Floats) -> bool:
    """Whether a table lists just the amino acids of an alignment. ACGT and a few more are modified bases."""
    given = set(letters)
    if not (given < set(PROTEIN.letters) and len(letters) == len(given) >= _FEWEST_AMINO_ACIDS):
        return False
    totals = matrix.sum(axis=1)
    is_even = matrix.min() >= 0 and len(matrix) > 1 and np.ptp(totals) <= 0.005 * totals.max()
    return bool(is_even) and not (given >= set("ACGT") and len(given) < 9)
