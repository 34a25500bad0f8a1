"""Motifs for the tests to search with."""

from functools import cache

import numpy as np

from comparison import DNA, Database, Motif

CTCF = "MA0139.2"


@cache
def jaspar():
    return Database.bundled("jaspar2026-vertebrates")


def random_motifs(seed, widths, alphabet=DNA, sites=20):
    random = np.random.default_rng(seed)
    shape = np.full(len(alphabet), 0.4)
    return [
        Motif.from_probabilities(f"m{n}", random.dirichlet(shape, width), alphabet, sites=sites)
        for n, width in enumerate(widths)
    ]


def word(letters, alphabet=DNA, sites=20):
    columns = np.eye(len(alphabet))[[alphabet.letters.index(letter) for letter in letters]]
    return Motif.from_probabilities(letters, columns, alphabet, sites=sites)


def flat(width):
    return Motif.from_probabilities("flat", np.ones((width, 4)))
