"""Motif text for the site's tests. The matrices are JASPAR 2026 (CC BY 4.0)."""

import numpy as np

from comparison import PROTEIN, Database, Motif, parse_motifs, write_motifs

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


def homer(name, source, log_p=-100):
    """A motif as HOMER reports it. `source` is a JASPAR id, or a string."""
    [motif] = parse_motifs(jaspar(source) if source.startswith("MA0") else source, lines="motifs").motifs
    rows = "".join("\t".join(f"{p:.3f}" for p in row) + "\n" for row in motif.probabilities)
    figures = f"T:910.0(45.50%),B:100.0(1.00%),P:1e{log_p}"
    return f">{motif.consensus}\t{name}\t7.5\t{log_p * np.log(10):.3f}\t0\t{figures}\n{rows}"


# Two AP-1 motifs, a repeat on both strands, CTCF, a CRE, a new motif and a flat one.
RUN = "".join(
    [
        homer("ap1", "MA0099.4", -1200),
        homer("ac", "ACACACACACACACAC"),
        homer("ctcf", "MA0139.2"),
        homer("ap1-again", "MA0476.2"),
        homer("cre", "MA0018.5"),
        homer("tg", "TGTGTGTGTGTGTG"),
        homer("new", "ACGTAGCTAGGA"),
        ">NNNNNNNN\tflat\t1.0\n" + "0.26\t0.24\t0.25\t0.25\n" * 8,
    ]
)
