"""Hold the similarities of all pairs, build their UPGMA tree, and cut it into clusters."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Self

import numpy as np
from numpy.typing import NDArray

from comparison.alphabet import Floats
from comparison.threads import in_threads

Indexes = NDArray[np.intp]

# A set of more motifs than this is handled by the methods that save memory and time.
MAX_SMALL_SET = 3_000

# A cluster of this size keeps its summed similarities, which takes at most an eighth of the matrix's memory.
_SIZE_TO_KEEP_SUMS = 32


class CondensedMatrix:
    """A symmetric matrix of similarities with ones on its diagonal, which holds each pair once.

    `values` is in SciPy's condensed order: row by row, what lies to the right of the diagonal.
    """

    def __init__(self, count: int, values: NDArray[np.floating]) -> None:
        self.count, self.values = count, values
        rows = np.arange(count)
        # The pair i < j is at `_offsets[i] + j`.
        self._offsets = rows * (2 * count - rows - 3) // 2 - 1

    @classmethod
    def of_rows(cls, count: int, similarity_to_later: Callable[[int], Floats], threads: int = 1) -> Self:
        """Fill a matrix one row at a time. A large one is in single precision."""
        matrix = cls(count, np.empty(math.comb(count, 2), _precision(count)))

        def fill(row: int) -> None:
            matrix._later(row)[:] = similarity_to_later(row)

        in_threads(fill, range(count - 1), threads)
        return matrix

    @staticmethod
    def bytes_for(count: int) -> int:
        """The memory that `of_rows` takes for this many motifs."""
        return math.comb(count, 2) * _precision(count).itemsize

    def __getitem__(self, index: int) -> NDArray[np.floating]:
        """One row: the similarity of a motif to every motif."""
        earlier = self.values[self._offsets[:index] + index]
        return np.concatenate([earlier, np.ones(1, self.values.dtype), self._later(index)])

    def between(self, index: int, others: Indexes) -> NDArray[np.floating]:
        """The similarity of one motif to some others, which must not include itself."""
        return self.values[self._offsets[np.minimum(index, others)] + np.maximum(index, others)]

    def square(self) -> Floats:
        """The whole matrix, (n, n), in the precision that it is held in."""
        square = np.eye(self.count, dtype=self.values.dtype)
        for row in range(self.count - 1):
            square[row, row + 1 :] = square[row + 1 :, row] = self._later(row)
        return square

    def _later(self, row: int) -> NDArray[np.floating]:
        return self.values[self._offsets[row] + row + 1 : self._offsets[row] + self.count]


def upgma(similarity: CondensedMatrix) -> Floats:
    """Build the tree of average linkage on 1 - similarity, as a linkage matrix in SciPy's format."""
    if similarity.count == 1:
        return np.empty((0, 4))
    if similarity.count > MAX_SMALL_SET:
        return _upgma_without_copy(similarity)
    from scipy.cluster.hierarchy import linkage

    return linkage(1 - similarity.values, method="average")


def cut(
    linkage: Floats, similarity: CondensedMatrix, cutoff: float, least_mean: float = 0
) -> Iterator[tuple[int, ...]]:
    """Yield the leaves of the largest subtrees in which every pair reaches `cutoff`, from left to right.

    The two sides of each join within them also reach `least_mean` on average.
    """

    def may_join(left: tuple[int, ...], right: tuple[int, ...]) -> bool:
        fewer, more = sorted((left, right), key=len)
        others, total = np.array(more), 0.0
        for leaf in fewer:
            values = similarity.between(leaf, others)
            if values.min() < cutoff:
                return False
            total += values.sum(dtype=float)
        return total / (len(left) * len(right)) >= least_mean

    count = similarity.count
    children = linkage[:, :2].astype(int).tolist()
    subtrees: dict[int, tuple[int, ...]] = {i: (i,) for i in range(count)}
    for node, (left, right) in enumerate(children, count):
        if left in subtrees and right in subtrees and may_join(subtrees[left], subtrees[right]):
            subtrees[node] = subtrees.pop(left) + subtrees.pop(right)
    pending = [2 * count - 2]
    while pending:
        node = pending.pop()
        if node in subtrees:
            yield subtrees[node]
        else:
            pending += reversed(children[node - count])


def medoid(members: Sequence[int], similarity: CondensedMatrix) -> int:
    """Find the member most like the others. Of equals, it is the one with the lowest index."""
    ordered = np.sort(members)
    totals = [similarity.between(member, ordered[ordered != member]).sum(dtype=float) for member in ordered]
    return int(ordered[np.round(totals, 9).argmax()])


def _precision(count: int) -> np.dtype:
    return np.dtype(np.float32 if count > MAX_SMALL_SET else np.float64)


def _upgma_without_copy(similarity: CondensedMatrix) -> Floats:
    """Average linkage by the nearest-neighbour chain, which only reads the matrix.

    SciPy would make two copies of it in double precision. Here a cluster's mean similarity to the others is
    summed from its members' rows when it is needed. A cluster is numbered as one of its members.
    """
    count = similarity.count
    cluster_of, sizes = np.arange(count), np.ones(count)
    kept_sums: dict[int, Floats] = {}

    def sums(cluster: int) -> Floats:
        if cluster in kept_sums:
            return kept_sums[cluster]
        total = np.zeros(count)
        for member in np.flatnonzero(cluster_of == cluster).tolist():
            total += similarity[member]
        return total

    joins: list[tuple[int, int, float]] = []
    chain: list[int] = []
    while len(joins) < count - 1:
        chain = chain or [int(cluster_of[0])]
        last = chain[-1]
        with np.errstate(invalid="ignore"):
            means = np.bincount(cluster_of, sums(last), count) / (sizes * sizes[last])
        # Clusters earlier in the chain are no nearer than the previous one, but rounding could make them so.
        means[sizes == 0] = means[chain[:-2]] = means[last] = -np.inf
        nearest = int(means.argmax())
        if len(chain) == 1 or means[nearest] > means[chain[-2]]:
            chain.append(nearest)
            continue
        last, previous = chain.pop(), chain.pop()
        joins.append((previous, last, max(1 - means[previous], 0)))
        if sizes[previous] + sizes[last] >= _SIZE_TO_KEEP_SUMS:
            kept_sums[previous] = sums(previous) + sums(last)
        kept_sums.pop(last, None)
        cluster_of[cluster_of == last] = previous
        sizes[previous], sizes[last] = sizes[previous] + sizes[last], 0
    return _linkage_matrix(joins)


def _linkage_matrix(joins: list[tuple[int, int, float]]) -> Floats:
    """Put joins, each of two leaves' clusters at a distance, into SciPy's order and numbering."""
    from scipy.cluster.hierarchy import DisjointSet

    count = len(joins) + 1
    clusters, nodes, rows = DisjointSet(range(count)), list(range(count)), []
    for node, (first, second, distance) in enumerate(sorted(joins, key=lambda join: join[2]), count):
        children = sorted((nodes[clusters[first]], nodes[clusters[second]]))
        clusters.merge(first, second)
        nodes[clusters[first]] = node
        rows.append((*children, distance, clusters.subset_size(first)))
    return np.array(rows, dtype=float)
