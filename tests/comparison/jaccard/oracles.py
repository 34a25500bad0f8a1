"""Slow, plain versions of the Jaccard mathematics, which share no code with the package."""

from itertools import product

import numpy as np

from comparison import DNA, Database, Motif

JASPAR = Database.bundled("jaspar2026-vertebrates")
CTCF = JASPAR["MA0139.2"]
SKEWED = (0.35, 0.15, 0.15, 0.35)


def random_motif(seed, width, alphabet=DNA, sharpness=0.4):
    rng = np.random.default_rng(seed)
    counts = [
        rng.multinomial(rng.integers(20, 60), p) for p in rng.dirichlet([sharpness] * len(alphabet), width)
    ]
    return Motif.from_counts(f"random{seed}", counts, alphabet)


def whole_scores(motif, background, discretization=10):
    if motif.weights is not None:
        return np.ceil(motif.weights * discretization)
    totals = motif.counts.sum(axis=1, keepdims=True)
    k = np.log(np.maximum(totals, 2))
    weights = np.log((motif.counts + background * k) / (background * (totals + k)))
    return np.ceil(weights.round(12) * discretization)


def all_words(scores, background):
    """The score and the probability of every word, as arrays with an axis for each position."""
    totals, chances = np.zeros(()), np.ones(())
    for column in scores:
        totals, chances = np.add.outer(totals, column), np.multiply.outer(chances, background)
    return totals, chances


def threshold_by_enumeration(scores, background, p_value, boundary="weak"):
    totals, chances = all_words(scores, background)
    tails = [(score, chances[totals >= score].sum()) for score in np.unique(totals)]
    if boundary == "weak":
        return max(each for each in tails if each[1] >= p_value * (1 - 1e-12))
    return min((each for each in tails if each[1] <= p_value * (1 + 1e-12)), default=tails[-1])


def alignments(first, second, strands):
    """Each offset and orientation, with both matrices padded by zeros to the alignment's full span."""
    for orientation, offset in product("+-"[:strands], range(1 - len(first), len(second))):
        oriented = second[::-1, ::-1] if orientation == "-" else second
        start, stop = min(offset, 0), max(offset + len(first), len(second))
        yield (
            (offset, orientation),
            np.pad(first, ((offset - start, stop - offset - len(first)), (0, 0))),
            np.pad(oriented, ((-start, stop - len(second)), (0, 0))),
        )


def jaccard_by_enumeration(query, target, background, p_values, strands, boundary="weak"):
    """The similarity at every alignment, from the two sets of words themselves."""
    first, second = whole_scores(query, background), whole_scores(target, background)
    cut1, _ = threshold_by_enumeration(first, background, p_values[0], boundary)
    cut2, _ = threshold_by_enumeration(second, background, p_values[1], boundary)
    found = {}
    for alignment, padded1, padded2 in alignments(first, second, strands):
        (totals1, chances), (totals2, _) = all_words(padded1, background), all_words(padded2, background)
        in1, in2 = totals1 >= cut1, totals2 >= cut2
        found[alignment] = chances[in1 & in2].sum() / chances[in1 | in2].sum()
    return found


def joint_table(first, second, budget1, budget2, background):
    """The chance of each pair of summed penalties within the budgets: the paper's recursion, unpruned."""
    table = np.zeros((budget1 + 1, budget2 + 1))
    table[0, 0] = 1
    for column1, column2 in zip(first.tolist(), second.tolist(), strict=True):
        previous, table = table, np.zeros_like(table)
        for a, b, chance in zip(column1, column2, background, strict=True):
            if a <= budget1 and b <= budget2:
                table[a:, b:] += chance * previous[: budget1 + 1 - a, : budget2 + 1 - b]
    return table


def tail(penalties, budget, background):
    return joint_table(penalties, np.zeros_like(penalties), budget, 0, background).cumsum()


def intersections(first, second, background, strands=2):
    """The intersection of two word sets at every alignment."""
    return {
        alignment: joint_table(padded1, padded2, first.budget, second.budget, background).sum()
        for alignment, padded1, padded2 in alignments(first.penalties, second.penalties, strands)
    }
