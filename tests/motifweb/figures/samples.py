"""Things to draw, and ways to read a drawing back."""

import re
from xml.etree import ElementTree

import numpy as np
from scipy.cluster.hierarchy import fcluster, leaves_list, linkage
from scipy.spatial.distance import pdist, squareform

from comparison import DNA, PROTEIN, Motif
from motifweb.figures import Alignment, Curve, Mark, NullPlot, SummaryRow, Tree

NAMES = [
    "<script>alert(1)</script>",
    "\"a\" onload='b' &amp;",
    r"$\frac{1}{$ x^2$ \n",
    "=Zürich Ωβ Жук",
]
P_VALUES = [1e-6, 1e-5, 1e-4, 5e-4, 1e-2]


def word(letters, alphabet=DNA):
    """A motif of certain letters, so that each column has one full-height letter."""
    return Motif.from_counts(letters, [[int(a == b) for b in alphabet.letters] for a in letters], alphabet)


def random_motif(width, alphabet=DNA, seed=0):
    columns = np.random.default_rng(seed).dirichlet([1.4 / len(alphabet)] * len(alphabet), width)
    return Motif.from_probabilities("random", columns, alphabet)


def pair(name="target"):
    """On the reverse strand, with an overhang on each side:  CCGATA over GATAAGT."""
    return Alignment(
        word("CCGATA"), word("ACTTATC"), -2, "-", "query", name, [None, None, 1.5, -0.25, 0.5, 1]
    )


def summary_row(name):
    """The motifs of `pair`, with `name` as every text."""
    texts = dict.fromkeys(("identity", "confidence", "known_name", "finder_figure"), name)
    known = word("ACTTATC")
    return SummaryRow(
        word("CCGATA"), name, known=known, offset=-2, orientation="-", marks=[Mark(2, 6, name)], **texts
    )


def protein_pair(width=100):
    query, target = random_motif(width, PROTEIN, 1), random_motif(width, PROTEIN, 2)
    return Alignment(query, target, 3, "+", "query", "target", [0.5] * (width - 3) + [None] * 3)


def curve(name="curve", lift=0):
    jaccard = [value + lift for value in (0.1, 0.2, 0.3, 0.35, 0.4)]
    return Curve(name, P_VALUES, jaccard, [False, False, True, True, True])


def null_plot(axis_label="Score", observed=9.0):
    scores = np.linspace(-10, 10, 2001)
    weights = np.exp(-(scores**2) / 2)
    return NullPlot(scores, weights / weights.sum(), observed, axis_label)


def small_tree(name="one"):
    """Motifs 2 and 0 form a cluster, on opposite strands; 1 stands alone."""
    return Tree(
        motifs=[word("TATC"), word("CACGTG"), word("AGATAA")],
        labels=["zero", name, "two"],
        linkage=[[0, 2, 0.36, 2], [1, 3, 0.99, 3]],
        order=[1, 2, 0],
        clusters=[([1], 1), ([2, 0], 2)],
        placements=[(0, "-"), (0, "+"), (-1, "+")],
        similarity=[[1, 0.02, 0.64], [0.02, 1, 0], [0.64, 0, 1]],
        cutoff=0.05,
    )


def random_tree(count, width=8):
    distances = 1 - np.exp(-30 * pdist(np.random.default_rng(0).random((count, 2))))
    merges = linkage(distances, "average")
    order, numbers = leaves_list(merges).tolist(), fcluster(merges, 0.9, "distance")
    members = [[leaf for leaf in order if numbers[leaf] == n] for n in dict.fromkeys(numbers[order])]
    motifs = [random_motif(width, seed=seed) for seed in range(count)]
    labels, placements = [f"motif {i}" for i in range(count)], [(i % 3, "+-"[i % 2]) for i in range(count)]
    clusters = [(group, group[0]) for group in members]
    return Tree(motifs, labels, merges, order, clusters, placements, 1 - squareform(distances), 0.05)


def parsed(markup):
    """Parsing as XML is strict, so this also fails on anything unescaped or unclosed."""
    return ElementTree.fromstring(re.sub(r"(<img [^>]*)>", r"\1/>", markup))


def words(element):
    return "|".join(element.itertext())
