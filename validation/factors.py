"""The factors that HOCOMOCO and JASPAR share, and the two halves into which their families fall."""

from collections import Counter
from functools import cache

import numpy as np

from comparison import Database, Motif
from comparison.library.families import families_in

SPLIT_SEED = 0


@cache
def jaspar() -> Database:
    return Database.bundled("jaspar2026-vertebrates")


@cache
def hocomoco() -> Database:
    return Database.bundled("hocomoco14-core")


def factor(motif: Motif) -> str:
    return motif.name.upper()


def family_group(motif: Motif) -> str:
    return "::".join(families_in(motif.family))


def primary_motifs() -> list[Motif]:
    """HOCOMOCO's first model of each factor: subtype 0, as in `CTCF.H14CORE.0.P.B`."""
    return [motif for motif in hocomoco() if motif.id.split(".")[2] == "0"]


@cache
def shared_queries() -> tuple[Motif, ...]:
    """The primary HOCOMOCO motifs whose factor is also in JASPAR vertebrates."""
    known = {factor(motif) for motif in jaspar()}
    return tuple(motif for motif in primary_motifs() if factor(motif) in known)


@cache
def held_out_families() -> frozenset[str]:
    """Families are paired off by size, and a seeded coin holds out one of each pair."""
    sizes = Counter(family_group(query) for query in shared_queries())
    by_size = sorted(sizes, key=lambda family: (-sizes[family], family))
    random = np.random.default_rng(SPLIT_SEED)
    pairs = zip(by_size[::2], by_size[1::2], strict=False)
    return frozenset(pair[random.integers(2)] for pair in pairs)


def is_held_out(query: Motif) -> bool:
    return family_group(query) in held_out_families()
