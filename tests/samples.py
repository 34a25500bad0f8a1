"""Motif text for the site's tests. The matrices are JASPAR 2026 (CC BY 4.0)."""

import numpy as np

from comparison import PROTEIN, Database, Motif, write_motifs

HOSTILE = '=<img/src="x"onerror=alert(1)>$\\frac{é}$&\'"'


def jaspar(*ids):
    database = Database.bundled("jaspar2026-core")
    return write_motifs([database[id] for id in ids], "jaspar")


def renamed(id, name):
    return f">{name}\n" + jaspar(id).split("\n", 1)[1]


def proteins(number, seed=1):
    random = np.random.default_rng(seed)
    matrices = [random.dirichlet(np.full(20, 0.08), size=random.integers(6, 10)) for _ in range(number)]
    return [Motif.from_probabilities(f"domain{i}", matrix, PROTEIN) for i, matrix in enumerate(matrices)]


CTCF = jaspar("MA0139.2")
LONG_CTCF = jaspar("MA1930.2")
# Two AP-1 motifs, two E boxes and CTCF.
FIVE = jaspar("MA0099.4", "MA0476.2", "MA0058.4", "MA0147.4", "MA0139.2")
