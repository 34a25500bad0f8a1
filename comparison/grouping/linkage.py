"""From a matrix of similarities to a tree, and from the tree to clusters."""

from collections.abc import Iterator, Sequence

import numpy as np

from comparison.alphabet import Floats


def upgma(similarity: Floats) -> Floats:
    """SciPy's average linkage, on 1 - similarity."""
    if len(similarity) == 1:
        return np.empty((0, 4))
    from scipy.cluster.hierarchy import linkage
    from scipy.spatial.distance import squareform

    return linkage(squareform(1 - similarity, checks=False), method="average")


def cut(
    linkage: Floats, similarity: Floats, cutoff: float, least_mean: float = 0
) -> Iterator[tuple[int, ...]]:
    """The leaves of the largest subtrees in which every pair reaches `cutoff`, from left to right.

    The two sides of each join within them also reach `least_mean` on average.
    """
    count = len(similarity)
    children = linkage[:, :2].astype(int).tolist()
    whole: dict[int, tuple[int, ...]] = {i: (i,) for i in range(count)}
    for node, (left, right) in enumerate(children, count):
        if left in whole and right in whole:
            between = similarity[np.ix_(whole[left], whole[right])]
            if between.min() >= cutoff and between.mean() >= least_mean:
                whole[node] = whole.pop(left) + whole.pop(right)
    pending = [2 * count - 2]
    while pending:
        node = pending.pop()
        if node in whole:
            yield whole[node]
        else:
            pending += reversed(children[node - count])


def medoid(members: Sequence[int], similarity: Floats) -> int:
    """The member most like the others; of equals, the one given first."""
    ordered = sorted(members)
    return ordered[similarity[np.ix_(ordered, ordered)].sum(axis=1).round(9).argmax()]
