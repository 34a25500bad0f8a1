"""Sets of bundled motifs that stand in for the papers' databases, and ways to draw motifs from them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from comparison import Database, Motif, jaccard_scan
from validation.factors import jaspar, primary_motifs

# Of Gupta's 107 JASPAR motifs, 100 had 10 sites or more and 82 had 16 or more. This log-normal meets both.
_MEDIAN_SITES, _SITES_SPREAD = 25, 0.6


def sample(motifs: Sequence[Motif], count: int, random: Generator) -> list[Motif]:
    return [motifs[i] for i in random.permutation(len(motifs))[:count]]


def resampled(motif: Motif, sites: int, random: Generator) -> Motif:
    """The motif of `sites` sites drawn from this one. It keeps the id, which marks the right answer."""
    return Motif.from_counts(motif.id, random.multinomial(sites, motif.probabilities))


def at_early_depth(motifs: Sequence[Motif], random: Generator) -> list[Motif]:
    """The motifs rebuilt from as few sites as JASPAR had in 2007."""
    depths = random.lognormal(np.log(_MEDIAN_SITES), _SITES_SPREAD, len(motifs))
    return [resampled(m, max(5, round(depth)), random) for m, depth in zip(motifs, depths, strict=True)]


def dissimilar(count: int, random: Generator) -> list[Motif]:
    """JASPAR vertebrate motifs in random order, skipping any within the Jaccard cut-off of an earlier one."""
    kept: list[Motif] = []
    for motif in sample(jaspar().motifs, len(jaspar()), random):
        if not kept or not jaccard_scan(motif, Database(kept)):
            kept.append(motif)
        if len(kept) == count:
            break
    return kept


def early_jaspar(count: int = 107) -> list[Motif]:
    """Few, shallow and mutually dissimilar motifs, like Gupta's JASPAR."""
    random = np.random.default_rng(1)
    return at_early_depth(dissimilar(count, random), random)


def flanked(count: int = 386) -> list[Motif]:
    """Like Tanaka's UniPROBE: motifs with two uninformative columns or more at each end, all of 20 sites."""
    with_flanks = [m for m in primary_motifs() if m.information[[0, 1, -2, -1]].max() < 0.5]
    chosen = sample(with_flanks, count, np.random.default_rng(2))
    return [replace(motif, sites=20, counts=None) for motif in chosen]
