"""One-click examples for the forms. The matrices come from the bundled databases."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from comparison import Motif, parse_motifs, write_motifs
from comparison.library import bundled_motifs

_SITES = "AGATAAGA\nTGATAAGG\nAGATAACA\nAGATAAGC\nTGATAAAA\nCGATAAGA\nAGATTAGA\nAGATAAGG\n"
_FAMILIES = ("FOS", "JUND", "BATF", "GATA1", "GATA2", "GATA4", "MYC", "MAX", "USF1", "KLF4", "SP1", "CTCF")
# What a finder might report for the enhancers of stem cells: some sites twice, repeats, and a made-up one.
_RUN_FACTORS = ("SOX2", "KLF4", "ERR2", "SOX3", "CTCF", "TEAD4", "KLF5", "ZIC3")
_RUN_SITES = 60
_RUN_STRINGS = ("ACACACACACACACAC", "GTGTGTGTGTGTGT", "CGTAWCGGATAS")


@dataclass(frozen=True)
class Example:
    """What one click puts in a form's boxes, by their names."""

    key: str
    title: str
    texts: dict[str, str]


@cache
def examples(page: str) -> list[Example]:
    if page == "cluster":
        return [Example("families", "Twelve human factors", {"motifs": write_motifs(_hocomoco(*_FAMILIES))})]
    ctcf = write_motifs(_jaspar("MA0139.2"), "jaspar")
    if page == "compare":
        return [
            Example(
                "ctcf",
                "CTCF in JASPAR and HOCOMOCO",
                {"first": ctcf, "second": write_motifs(_hocomoco("CTCF"))},
            ),
            Example("ap1", "AP-1 and CREB, by name", {"first": "FOS", "second": "CREB1"}),
        ]
    return [
        Example("ap1", "TGASTCA", {"motifs": "TGASTCA"}),
        Example("ctcf", "CTCF matrix", {"motifs": ctcf}),
        Example("sites", "Aligned sites", {"motifs": _SITES}),
        Example("composite", "Two sites", {"motifs": "ATTTGCATAACAATG"}),
        Example("many", "A whole run", {"motifs": write_motifs(_run())}),
    ]


def _run() -> list[Motif]:
    """Make the example run, as a motif finder would give it: without names, and with sampling noise."""
    strings = parse_motifs("\n".join(_RUN_STRINGS), alphabet="dna", lines="motifs").motifs
    random = np.random.default_rng(0)
    return [
        Motif.from_counts(
            f"motif_{number}", random.multinomial(_RUN_SITES, 0.94 * motif.probabilities + 0.015)
        )
        for number, motif in enumerate([_jaspar("MA0142.1"), *_hocomoco(*_RUN_FACTORS), *strings], 1)
    ]


def _jaspar(id: str) -> Motif:
    return next(motif for motif in bundled_motifs("jaspar2026-vertebrates") if motif.id == id)


def _hocomoco(*names: str) -> list[Motif]:
    motifs = bundled_motifs("hocomoco14-core")
    return [next(motif for motif in motifs if motif.name == name) for name in names]
