"""Read a motif finder's figures: put them into words, order motifs by them, and say when they are weak."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from comparison.motif import Discovery, Motif
from comparison.wording import counted, power_of_ten

_LOG10_SIGNIFICANT = math.log10(0.05)
# HOMER's P values do not allow for the many motifs that it tries. It warns of any above this.
_HOMER_LOG10_P = -12
_FEWEST_SITES = 10
# Hardly any known motif has less information, so a motif that has less would match nothing in any case.
_FEWEST_BITS = 6
# A motif in a smaller share of the targets is rare. A finder can fit such a motif to chance.
_RARE_SHARE = 0.01
# How many times the orders of magnitude of the finder's limit are asked of an unmatched and of a rare motif.
_UNMATCHED_MARGIN, _RARE_MARGIN = 2, 4


class Significance(NamedTuple):
    """The figure by which a finder judged a motif: its letter, its logarithm, and that of the usual limit."""

    letter: str
    log10: float
    log10_limit: float


def significance_of(motif: Motif) -> Significance | None:
    """Return the finder's q value, else its E value, else its P value. None if the file gives none."""
    said = motif.discovery or Discovery()
    is_de_novo_homer = said.finder == "HOMER" and not said.is_enrichment
    limit = _HOMER_LOG10_P if is_de_novo_homer else _LOG10_SIGNIFICANT
    values = {"q": said.log10_q_value, "E": said.log10_e_value, "P": said.log10_p_value}
    return next((Significance(key, log, limit) for key, log in values.items() if log is not None), None)


def log_strength(motif: Motif) -> float | None:
    """Return minus the logarithm of the finder's E value, else of its P or q value. None if there is none.

    A q value comes last because tables print it with too few digits to tell their best rows apart.
    """
    said = motif.discovery or Discovery()
    values = (said.log10_e_value, said.log10_p_value, said.log10_q_value)
    return next((0.0 if said.is_depleted else -value for value in values if value is not None), None)


def strongest_first(motifs: Sequence[Motif]) -> list[int]:
    """Order the motifs' indexes by significance, then by number of sites, then by place within their run."""
    seen: Counter[str] = Counter()
    keys = []
    for motif in motifs:
        seen[motif.run] += 1
        sites = motif.discovery and motif.discovery.sites
        keys.append((-(log_strength(motif) or 0), -(sites or 0), seen[motif.run]))
    return sorted(range(len(motifs)), key=keys.__getitem__)


def finder_figures(motif: Motif) -> list[str]:
    """List what its finder said of a motif, the most telling first.

    >>> said = Discovery("HOMER", log10_p_value=-1234.0, sites=980, target_share=0.451)
    >>> finder_figures(Motif.from_counts("m", [[1, 2, 3, 4]], discovery=said))
    ['P = 1e-1234', '980 sites', '45.1% of targets']
    """
    said = motif.discovery or Discovery()
    values = {"E": said.log10_e_value, "P": said.log10_p_value, "q": said.log10_q_value}
    figures = [f"{letter} = {power_of_ten(value)}" for letter, value in values.items() if value is not None]
    if said.sites is not None:
        figures.append(counted(round(said.sites), "seqlet" if said.finder == "TF-MoDISco" else "site"))
    if said.target_share is not None:
        figures.append(f"{100 * said.target_share:.3g}% of targets")
    return figures


def finder_doubt(motif: Motif) -> str:
    """Say why the finder itself does not trust a motif. Empty if it does, or if it gave no figure."""
    if motif.discovery and motif.discovery.is_depleted:
        return "It is rarer in the targets than in the background."
    figure = significance_of(motif)
    if figure is None or figure.log10 <= figure.log10_limit:
        return ""
    limit = power_of_ten(figure.log10_limit)
    return f"Its finder's {figure.letter} value is above {limit}, so it may be noise."


def weakness(motif: Motif) -> str:
    """Say why a motif is too weak to count, whatever it matches. Empty if it is not."""
    said = motif.discovery or Discovery()
    if doubt := finder_doubt(motif):
        return doubt
    if said.sites is not None and said.sites < _FEWEST_SITES:
        return f"It rests on only {counted(round(said.sites), 'site')}, so it may be noise."
    if _is_rare(said) and (shortfall := _shortfall(motif, _RARE_MARGIN)):
        return f"It is in under {_RARE_SHARE:.0%} of the targets and {shortfall}, so it may be noise."
    return ""


def unmatched_weakness(motif: Motif) -> str:
    """Say why a motif that matches nothing is too weak to be called new. Empty if it is not.

    A match with a known site is evidence that a motif is real. Without one, the finder must give more.
    """
    if _is_rare(motif.discovery or Discovery()):
        return f"It matches nothing and is in under {_RARE_SHARE:.0%} of the targets, so it may be noise."
    if significance_of(motif) and motif.information.sum() < _FEWEST_BITS:
        return f"It matches nothing, but with under {_FEWEST_BITS} bits it is too blurred to be called new."
    if shortfall := _shortfall(motif, _UNMATCHED_MARGIN):
        return f"It matches nothing and {shortfall}, so it may be noise."
    return ""


def _is_rare(said: Discovery) -> bool:
    return not said.is_enrichment and said.target_share is not None and said.target_share < _RARE_SHARE


def _shortfall(motif: Motif, margin: float) -> str:
    figure = significance_of(motif)
    if figure is None or figure.log10 <= margin * figure.log10_limit:
        return ""
    return f"its finder's {figure.letter} value is above {power_of_ten(margin * figure.log10_limit)}"
