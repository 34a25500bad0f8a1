"""Simple repeats, and stretches of the genome's common repeats, which motif finders often report."""

import gzip
import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import DNA, Floats
from comparison.interpret.identity.model import VERY_LIKELY, SitePrediction
from comparison.interpret.identity.site_types import DATA
from comparison.motif import Motif

# The fewest columns that make a repeat, by its period. Longer periods need more copies, because direct
# repeats of five or six letters are also how factors bind in pairs.
_LEAST_COLUMNS = {1: 8, 2: 10, 3: 11, 4: 12, 5: 20, 6: 24}
_TELOMERE, _LEAST_TELOMERE_COLUMNS = "AACCCT", 12
_SURE_COLUMNS = 10
_LEAST_IMPERFECT_COLUMNS = 11
_TELLING_BITS = 0.1
_CLASHING_BITS = 0.2
_LEAST_SHARE_OF_BITS = 0.7
_MOST_CLASHES = 0.12
_CLASH_COST = 3

_DIVERGENCE = 0.1
# Bits above what the best of all the places would score by chance. Alu is by far the likeliest beforehand.
_ALU_MARGIN, _OTHER_MARGIN = 9.6, 14
_LEAST_SHARE_OF_SCORE = 0.6
# Lies around each sequence, so that a motif may overhang its end.
_GAP = np.full(30, 4, dtype=np.intp)


class Repeat(NamedTuple):
    """A repeat in the columns `start <= i < stop`. It is simple if it is a few letters, end to end."""

    label: str
    explanation: str
    start: int
    stop: int
    is_sure: bool
    is_simple: bool = False

    def yields_to(self, sites: Sequence[SitePrediction]) -> bool:
        """Tell whether these sites are the better answer.

        Named sites outrank a short or imperfect repeat. A site outranks a sure simple repeat only if it is
        very likely and measured motifs show it, as they show that (CCG)n is a plant's GCC box.
        """
        if not sites or not all(site.site_type.is_named for site in sites):
            return False
        return not self.is_sure or (
            self.is_simple
            and all(site.site_type.members and site.probability >= VERY_LIKELY for site in sites)
        )


def find_repeat(motif: Motif) -> Repeat | None:
    """Find a simple repeat, or a stretch of a human repeat element or an adapter, that makes up a motif."""
    if not motif.alphabet.is_nucleotide:
        return None
    tandem = _tandem_repeat(motif)
    return tandem if tandem and tandem.is_sure else _dispersed_repeat(motif) or tandem


def _tandem_repeat(motif: Motif) -> Repeat | None:
    """For each period, take the likeliest unit, and look for a long run of columns that agree with it."""
    bits, probabilities = motif.information, motif.probabilities
    second, first = np.sort(probabilities, axis=1)[:, -2:].T
    # A column with two equal letters, such as Y, tells nothing: a run of Y is no run of C.
    is_telling = (bits >= _TELLING_BITS) & (second < 0.95 * first)
    found = []
    for period, least in _LEAST_COLUMNS.items():
        if motif.width < min(least, _LEAST_TELOMERE_COLUMNS):
            break
        phases = np.arange(motif.width) % period
        votes = np.zeros((period, 4))
        np.add.at(votes, phases, probabilities * bits[:, None])
        unit = votes.argmax(axis=1)
        name = _unit_name(unit.tolist(), motif)
        least = _LEAST_TELOMERE_COLUMNS if name == _TELOMERE else least
        # A unit that is itself a repeat was found at a shorter period.
        if motif.width < least or name in (2 * name)[1:-1]:
            continue
        agrees = probabilities[np.arange(motif.width), unit[phases]] >= 0.9 * probabilities.max(axis=1)
        clashes = ~agrees & (bits >= _CLASHING_BITS)
        counts = (agrees & is_telling).astype(np.float64)
        if counts.sum() < least:
            continue
        for is_perfect, cost in ((True, motif.width), (False, _CLASH_COST)):
            start, stop = _best_run(counts - cost * clashes - 0.01)
            needed = least if is_perfect else max(least, _LEAST_IMPERFECT_COLUMNS + period)
            columns = counts[start:stop].sum()
            if (
                columns >= needed
                and clashes[start:stop].sum() <= _MOST_CLASHES * (stop - start)
                and bits[start:stop].sum() >= _LEAST_SHARE_OF_BITS * bits.sum()
            ):
                is_sure = is_perfect and columns >= _SURE_COLUMNS
                words = _tandem_words(unit.tolist(), motif)
                found.append(Repeat(*words, start, stop, bool(is_sure), is_simple=True))
                break
    return max(found, key=lambda repeat: repeat.is_sure, default=None)


def _best_run(scores: Floats) -> tuple[int, int]:
    """Find the start and stop of the stretch with the largest sum."""
    totals = np.concatenate([[0], scores.cumsum()])
    stop = int((totals - np.minimum.accumulate(totals)).argmax())
    return int(totals[: stop + 1].argmin()), stop


def _unit_name(unit: list[int], motif: Motif) -> str:
    """Spell a unit in the one way that holds for every phase, and for DNA on both strands."""
    strands = [unit, [3 - letter for letter in unit[::-1]]][: 1 + motif.alphabet.is_double_stranded]
    first = min(each[i:] + each[:i] for each in strands for i in range(len(unit)))
    return "".join(motif.alphabet.letters[letter] for letter in first)


def _tandem_words(unit: list[int], motif: Motif) -> tuple[str, str]:
    word = _unit_name(unit, motif)
    advice = "Motif finders often report such repeats, whichever factor was studied."
    if word == _TELOMERE:
        return "(TTAGGG)n repeat", f"The repeat at the ends of chromosomes. {advice}"
    if len(word) > 1:
        return f"({word})n repeat", f"{word} repeated end to end. {advice}"
    label = f"Poly-{word}"
    if motif.alphabet.is_double_stranded:
        label = {"A": "Poly-A/T", "C": "Poly-G/C"}[word]
    return f"{label} tract", f"A run of one letter, {motif.alphabet.letters[unit[0]]}. {advice}"


class _Sequences(NamedTuple):
    """Both strands of some consensus sequences, end to end; the one at `names[i]` stops at `stops[i]`."""

    letters: NDArray[np.intp]
    names: list[str]
    stops: list[int]
    least_score: float


@cache
def _repeat_sequences() -> list[_Sequences]:
    entries = gzip.decompress((DATA / "repeats.fasta.gz").read_bytes()).decode().split(">")[1:]
    sequences = [(name, text.strip()) for name, text in (entry.split("\n", 1) for entry in entries)]
    groups: dict[str, list[tuple[str, str]]] = {"Alu": [], "adapter": [], "": []}
    for name, text in sequences:
        groups[name if name in groups else ""].append((name, text))
    return [_joined(group, _ALU_MARGIN if name else _OTHER_MARGIN) for name, group in groups.items()]


def _joined(sequences: list[tuple[str, str]], margin: float) -> _Sequences:
    pieces = []
    for _, text in sequences:
        forward = np.array([DNA.letters.find(letter) % 5 for letter in text], dtype=np.intp)
        reverse = np.array([3, 2, 1, 0, 4], dtype=np.intp)[forward[::-1]]
        pieces.append(np.concatenate([_GAP, forward, _GAP, reverse]))
    stops = np.cumsum([len(piece) for piece in pieces]).tolist()
    names = [name for name, _ in sequences]
    return _Sequences(np.concatenate([*pieces, _GAP]), names, stops, math.log2(stops[-1]) + margin)


def _dispersed_repeat(motif: Motif) -> Repeat | None:
    """Scan Alu, the adapters and the other human repeats with the motif, in that order."""
    odds = np.log2(4 * (1 - _DIVERGENCE) * motif.probabilities + _DIVERGENCE)
    ceiling = odds.max(axis=1).sum()
    scores = np.column_stack([odds, np.full(motif.width, -1.0)])
    for sequences in _repeat_sequences():
        if ceiling < sequences.least_score:
            continue
        score, place, start, stop = _best_stretch(scores, sequences.letters)
        if score >= max(sequences.least_score, _LEAST_SHARE_OF_SCORE * ceiling):
            name = sequences.names[int(np.searchsorted(sequences.stops, place, side="right"))]
            is_sure = score >= sequences.least_score + 3 and score >= 0.8 * ceiling
            return Repeat(*_dispersed_words(name), start, stop, is_sure)
    return None


def _dispersed_words(name: str) -> tuple[str, str]:
    if name == "adapter":
        return (
            "Sequencing adapter",
            "Part of an Illumina adapter. Trim adapters from the reads, and look for motifs again.",
        )
    advice = "Motif finders often report these unless repeats are masked."
    if name == "Alu":
        return "Alu element", f"Part of an Alu element, the commonest repeat in the human genome. {advice}"
    return f"{name} element", f"Part of {name}, a repeat of the human genome. {advice}"


def _best_stretch(scores: Floats, letters: NDArray[np.intp]) -> tuple[float, int, int, int]:
    """Find the best ungapped alignment: its score, its last place in `letters`, and its columns.

    The place is chosen for the whole motif, and then the ends that do not fit there are left out.
    """
    places = len(letters) - len(scores) + 1
    totals = np.zeros(places, dtype=np.float32)
    for column, row in enumerate(scores.astype(np.float32)):
        totals += row.take(letters[column : column + places])
    place = int(totals.argmax())
    fitted = scores[np.arange(len(scores)), letters[place : place + len(scores)]]
    start, stop = _best_run(fitted)
    return float(fitted[start:stop].sum()), place + stop - 1, start, stop
