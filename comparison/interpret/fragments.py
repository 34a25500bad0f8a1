"""Find the motifs of a run that are pieces, or shifted forms, of a stronger one. See docs/reports.md."""

import math
from collections.abc import Collection, Mapping
from typing import Literal, NamedTuple

import numpy as np

from comparison.alphabet import Floats
from comparison.grouping import Placement
from comparison.interpret.identity import Identity
from comparison.motif import Motif

# The share of background letters that is mixed into a parent, which limits the cost of one mismatch.
_BACKGROUND_SHARE = 0.1
# A fragment's score, in bits, less the base-2 logarithm of the number of alignments tried, must reach this.
_LEAST_SURPLUS = -2.0
# It must also reach this share of the score that the motif would have against itself.
_LEAST_EXPLAINED = 0.5
# A parent stands for the known motifs of its factors that have at least this share of the evidence.
_LEAST_FACTOR_SHARE = 0.1

_FLIPPED: dict[str, Literal["+", "-"]] = {"+": "-", "-": "+"}


class Parent(NamedTuple):
    """The motif that a fragment belongs to, by its index, and where the fragment lies along it."""

    motif: int
    placement: Placement


class _Template(NamedTuple):
    """A parent or one of its known motifs, on the parent's strand and from the parent's column `start`."""

    parent: int
    start: int
    probabilities: Floats


class Parents:
    """The strongest motifs of one run, with the known motifs that they match, ready to be searched.

    A finder's window is often narrower than the site, so a fragment may overlap only the known motif.
    `ranked` gives each parent and its identity by its index, strongest first. All have one alphabet.
    """

    def __init__(self, ranked: Mapping[int, tuple[Motif, Identity]], both_strands: bool) -> None:
        self._both_strands = both_strands
        self._templates = [each for index, pair in ranked.items() for each in _templates(index, *pair)]
        self._widths = np.array([len(each.probabilities) for each in self._templates])
        self._log_odds = _log_odds(np.concatenate([each.probabilities for each in self._templates]))
        self._is_own = np.diff([-1, *(each.parent for each in self._templates)]) != 0
        self._parents = np.array([each.parent for each in self._templates])
        self._is_open = np.zeros(len(self._templates), dtype=bool)

    def admit(self, parent: int, *, with_known: bool) -> None:
        """Let the motifs that are searched from now on be fragments of this one, and of its known motifs."""
        self._is_open |= (self._parents == parent) & (self._is_own | with_known)

    def find(self, motif: Motif) -> Parent | None:
        """Return the admitted parent that explains the motif best, or None if none explains it well enough.

        An alignment's score is the mean log odds of the motif's sites under the parent. The more alignments
        the stronger parents offer, the higher it must be, so that a large run makes few fragments by chance.
        """
        if not self._is_open.any():
            return None
        strands = [motif.probabilities]
        if self._both_strands and motif.alphabet.is_double_stranded:
            strands.append(motif.probabilities[::-1, ::-1])
        scores = np.stack([self._scores(strand) for strand in strands])
        shifts = self._widths + motif.width - 1
        tried = np.maximum(len(strands) * (shifts * self._is_open).cumsum(), 1)
        surplus = scores - np.repeat(np.where(self._is_open, np.log2(tried), math.inf), shifts)
        own_score = np.vdot(motif.probabilities, _log_odds(motif.probabilities))
        surplus[scores < _LEAST_EXPLAINED * own_score] = -math.inf
        strand, place = divmod(int(surplus.argmax()), surplus.shape[1])
        if surplus[strand, place] < _LEAST_SURPLUS:
            return None
        ends = shifts.cumsum()
        number = int(np.searchsorted(ends, place, side="right"))
        template = self._templates[number]
        offset = template.start + len(template.probabilities) - int(ends[number] - place)
        return Parent(template.parent, (offset, "-" if strand else "+"))

    def _scores(self, probabilities: Floats) -> Floats:
        """Score every overlapping shift against each template in turn, from left to right."""
        reach = len(probabilities) - 1
        gaps = reach * np.repeat(np.arange(len(self._widths)), self._widths)
        places = np.arange(len(self._log_odds)) + gaps + np.arange(reach, -1, -1)[:, None]
        return np.bincount(places.ravel(), (probabilities @ self._log_odds.T).ravel()).astype(
            float, copy=False
        )


def placed_in_frame(inner: Placement, width: int, outer: Placement, outer_width: int) -> Placement:
    """Place a motif in a frame, given its place along another motif (`inner`) and that one's (`outer`).

    >>> placed_in_frame((2, "+"), 4, (1, "-"), 10)
    (5, '-')
    """
    if outer[1] == "+":
        return outer[0] + inner[0], inner[1]
    return outer[0] + outer_width - inner[0] - width, _FLIPPED[inner[1]]


def placed_along(placement: Placement, width: int, other: Placement, other_width: int) -> Placement:
    """Place a motif along another, given the places of both in one frame. It undoes `placed_in_frame`."""
    reverse = other if other[1] == "-" else (-other[0], other[1])
    return placed_in_frame(placement, width, reverse, other_width)


def _templates(index: int, motif: Motif, identity: Identity) -> Collection[_Template]:
    """The motif itself and then, if it was recognised, the known motifs of its likeliest factors."""
    templates = {motif: _Template(index, 0, motif.probabilities)}
    for site in identity.sites if identity.verdict in ("known", "composite") else ():
        for each in site.candidates:
            if each is site.best or each.share >= _LEAST_FACTOR_SHARE:
                known = each.motif.probabilities
                oriented = known if each.orientation == "+" else known[::-1, ::-1]
                templates.setdefault(each.motif, _Template(index, -each.offset, oriented))
    return templates.values()


def _log_odds(probabilities: Floats) -> Floats:
    letters = probabilities.shape[1]
    return np.log2(letters * (1 - _BACKGROUND_SHARE) * probabilities + _BACKGROUND_SHARE)
