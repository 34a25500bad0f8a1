"""Compiling the kernels before anyone waits for them."""

from comparison.alphabet import PROTEIN
from comparison.database import Database
from comparison.motif import Motif
from comparison.tomtom.batch import search
from comparison.tomtom.metrics import SUMMED_METRICS


def warm_up() -> None:
    """Compile every kernel, or load it from the cache, so that no later search waits for one."""
    motif = Motif.from_counts("warm-up", [[7, 1, 1, 1], [1, 2, 6, 1]])
    database = Database([motif])
    for metric in (*SUMMED_METRICS, "fisher"):
        search(motif, database, metric=metric, threshold=1)
    [result] = search(motif, database, complete=False)
    result.null.explain(motif, motif, 0, "+")
    peptide = Motif.from_counts("warm-up", [[*range(1, 21)]], PROTEIN)
    for metric in SUMMED_METRICS:
        search(peptide, Database([peptide]), metric=metric)
