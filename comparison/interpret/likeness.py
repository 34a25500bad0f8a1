"""Say in words how alike two motifs are. `scripts/fit_likeness.py` rebuilds the reference distributions."""

import json
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files

import numpy as np

from comparison.errors import LimitError
from comparison.interpret.cautions import is_flat
from comparison.interpret.identity import is_typed
from comparison.jaccard import jaccard_similarity
from comparison.motif import Motif

REFERENCE = files("comparison.interpret") / "likeness.json"

_IDENTICAL = 0.95
# Shares of the reference pairs that a pair must outdo.
_TYPICAL_OF_ONE_FACTOR = 0.2
_RARE_BY_CHANCE = 0.99


@dataclass(frozen=True)
class Likeness:
    """A verdict on how alike two motifs are. `likeness` makes one.

    Attributes
    ----------
    label, explanation : str
        The verdict in a few words, and its grounds in a sentence or two.
    jaccard : float or None
        Their Jaccard similarity at the standard P value. None if a motif is flat or too large.
    above_same_factor, above_unrelated : float or None
        The share of pairs of models of one factor, and of pairs of unrelated motifs, that are less alike than
        this pair. None unless both motifs are DNA, as only DNA has reference pairs.
    """

    label: str
    explanation: str
    jaccard: float | None = None
    above_same_factor: float | None = None
    above_unrelated: float | None = None


def likeness(first: Motif, second: Motif, *, both_strands: bool = True) -> Likeness:
    """Judge how alike two motifs are, against pairs of models of one factor and pairs of unrelated motifs.

    Parameters
    ----------
    first, second : Motif
        The motifs. Their backgrounds are ignored, since the reference pairs had a uniform one.
    both_strands : bool, default True
        Whether to try the reverse complement too. It applies to DNA only.

    Returns
    -------
    Likeness

    Raises
    ------
    MotifError
        If one motif is protein and the other is not.

    Examples
    --------
    >>> from comparison.database import Database
    >>> known = Database.bundled("jaspar2026-vertebrates", "hocomoco14-core")
    >>> likeness(known["MA0139.2"], known["CTCF.H14CORE.0.P.B"]).label
    'As alike as two models of one factor'
    """
    if is_flat(first) or is_flat(second):
        return Likeness(
            "Too flat to compare", "A motif that prefers no letter cannot be told from any other."
        )
    try:
        jaccard = standard_jaccard(first, second, both_strands)
    except LimitError:
        return Likeness(
            "Too large to judge", "Their similarity at the standard P value is too costly to find."
        )
    reference = _reference()[is_typed(first) + is_typed(second)]
    same, unrelated = (_share_below(reference[name], jaccard) for name in ("same factor", "unrelated"))
    is_dna = first.alphabet.is_double_stranded and second.alphabet.is_double_stranded
    if jaccard >= _IDENTICAL:
        label = "Practically identical"
    elif unrelated < _RARE_BY_CHANCE:
        label = "Little or no likeness"
    elif same < _TYPICAL_OF_ONE_FACTOR:
        label = "Partly alike"
    else:
        label = "As alike as two models of one factor" if is_dna else "Much alike"
    shared = f"They have {jaccard:.0%} of their best sites in common."
    if jaccard < 0.01:
        shared = "They have under 1% of their best sites in common."
    if not is_dna:
        return Likeness(label, f"{shared} The verdict is rough, because it was tested only on DNA.", jaccard)
    ranks = (
        f"When two known motifs belong to the same factor, they share less than this in {_percent(same)} of "
        f"cases. Two unrelated motifs share less in {_percent(unrelated)} of cases."
    )
    return Likeness(label, f"{shared} {ranks}", jaccard, same, unrelated)


def standard_jaccard(first: Motif, second: Motif, both_strands: bool = True) -> float:
    """Compute Jaccard similarity at the default P value and a uniform background, whatever the files gave."""
    plain = (replace(motif, background=None, weights=None) for motif in (first, second))
    return jaccard_similarity(*plain, both_strands=both_strands).jaccard


@cache
def _reference() -> list[dict[str, list[float]]]:
    """Load the reference pairs' quantiles: for pairs of which none, one and both are typed strings."""
    return json.loads(REFERENCE.read_text(encoding="utf-8"))


def _share_below(quantiles: list[float], value: float) -> float:
    return float(np.searchsorted(quantiles, value) / len(quantiles))


def _percent(share: float) -> str:
    return f"{min(share, 0.999):.1%}" if share > 0.99 else f"{share:.0%}"
