"""Tomtom's method in plain NumPy and SciPy, slow and in double precision, to hold the kernels against."""

import math

import numpy as np
from scipy import stats
from scipy.special import gammaln, softmax

PRIORS = {"1": np.ones((1, 4)), "5": np.vstack([1 + 4 * np.eye(4), np.full(4, 2.0)])}


def column_score(metric, x, y, nx, ny, background, max_sites=20):
    """Of two smoothed columns with `nx` and `ny` sites."""
    match metric:
        case "ed":
            return -np.linalg.norm(x - y)
        case "sandelin":
            return 2 - ((x - y) ** 2).sum()
        case "pearson":
            return 0 if min(np.ptp(x), np.ptp(y)) < 1e-12 else np.corrcoef(x, y)[0, 1]
        case "kullback":
            return -(stats.entropy(x, y, base=10) + stats.entropy(y, x, base=10)) / 2
        case "allr":
            return (ny * y @ np.log(x / background) + nx * x @ np.log(y / background)) / (nx + ny)
        case "chisq":
            return stats.chi2_contingency([x * min(nx, max_sites), y * min(ny, max_sites)]).pvalue
    priors, pooled = PRIORS[metric[-1]], nx * x + ny * y
    apart = _log_likelihood(nx * x, priors) + _log_likelihood(ny * y, priors)
    if metric.startswith("llr"):
        return _log_likelihood(pooled, priors) - apart
    return 2 * _log_likelihood(pooled, priors) - apart - pooled @ np.log(background)


def _log_likelihood(counts, priors):
    after = priors + counts
    evidence = (gammaln(after) - gammaln(priors)).sum(1) + gammaln(priors.sum(1)) - gammaln(after.sum(1))
    return counts @ np.log(softmax(evidence) @ (after / after.sum(1, keepdims=True)))


def quantiles(scores, quantile):
    rank = round(quantile * scores.shape[1], 6)
    ranks = [max(math.floor(rank) - 1, 0), max(math.ceil(rank) - 1, 0)]
    return np.sort(scores.astype(float), axis=1)[:, ranks].mean(axis=1)


def lattice(scores, complete, quantile=0.5):
    """The levels, and that of an unaligned column."""
    scores = scores.astype(float)
    if complete:
        scores = scores - quantiles(scores, quantile)[:, None]
    low = math.floor(scores.min() if scores.min() < scores.max() else scores.max() - 1)
    scale = math.floor(100 / (scores.max() - low)) or 100 / (scores.max() - low)
    return np.floor((scores - low) * scale + 0.5).astype(int), math.floor(0.5 - low * scale)


class Null:
    """Tails of the sums of runs of rows."""

    def __init__(self, levels):
        self.rows = [np.bincount(row, minlength=101) / len(row) for row in levels]
        self.known = {}

    def chances(self, start, stop):
        if (start, stop) not in self.known:
            before = self.chances(start, stop - 1) if stop - start > 1 else [1]
            self.known[start, stop] = np.convolve(before, self.rows[stop - 1])
        return self.known[start, stop]

    def tail(self, start, stop, total):
        return min(self.chances(start, stop)[max(total, 0) :].sum(), 1)


def any_of(chances):
    return 1.0 if max(chances) >= 1 else max(-math.expm1(sum(math.log1p(-p) for p in chances)), 1e-300)


def best_alignment(levels, zero, null, strands, options):
    """P value, merit, overlap and offset, for the levels of one strand of one target."""
    w, width = levels.shape
    spans = {o: (max(0, -o), min(w, width - o)) for o in range(1 - w, width)}
    least = min(w, width) if options.internal else min(options.min_overlap, w, width)
    candidates = []
    for offset in range(least - w, width - least + 1):
        start, stop = spans[offset]
        total = levels.trace(offset)
        merit = total - zero * (stop - start) if options.complete else -null.tail(start, stop, total)
        candidates.append((merit, stop - start, -offset))
    merit, overlap, minus_offset = max(candidates)
    if options.complete:
        chances = [null.tail(start, stop, merit + zero * (stop - start)) for start, stop in spans.values()]
    else:
        chances = [-merit] * len(candidates)
    return any_of(chances * strands), merit, overlap, -minus_offset


def search(scores, widths, options, strands=None):
    """From the engine's raw `column_scores`, each target's (P, q, offset, overlap, strand)."""
    strands = strands or [len(scores)] * len(widths)
    by_target = np.split(scores, np.cumsum(widths)[:-1], axis=2)
    slots = [(target, strand) for target, count in enumerate(strands) for strand in range(count)]
    blocks = [by_target[target][strand, :, :: -1 if strand else 1] for target, strand in slots]
    levels, zero = lattice(np.hstack(blocks), options.complete, options.quantile)
    null = Null(levels)
    blocks = np.split(levels, np.cumsum([widths[target] for target, _ in slots])[:-1], axis=1)
    best = [
        best_alignment(block, zero, null, strands[target], options)
        for block, (target, _) in zip(blocks, slots, strict=True)
    ]
    q = q_values(np.array([p for p, *_ in best]))
    rows = []
    for target, count in enumerate(strands):
        first = sum(strands[:target])
        n = max(range(first, first + count), key=lambda n: best[n][1:3])
        p, _, overlap, offset = best[n]
        rows.append((p, q[n], offset, overlap, "+-"[n - first]))
    return rows


def q_values(p_values):
    share = 1
    lambdas = np.arange(1, 101) / 200
    above = (p_values >= lambdas[:, None]).mean(axis=1)
    if len(p_values) > 100 and above.any():
        lambdas, above = lambdas[above > 0], above[above > 0]
        estimates = above / (1 - lambdas)
        errors = above * (1 - above) / (1000 * (1 - lambdas) ** 2) + (estimates - estimates.min()) ** 2
        share = min(estimates[errors.argmin()], 1)
    return share * stats.false_discovery_control(p_values)


def adjusted_p_value(levels, zero, strands, aligned, offset, options):
    """`levels` is of all target columns, and `strands` of this target's, one of which is `aligned`."""
    w, width = strands[0].shape
    whole = Null(levels).rows
    nulls = [Null(own) for own in strands]
    for null, own in zip(nulls, strands, strict=True):
        weight = database_weight(own, options)
        null.rows = [
            (width * h + weight * f) / (width + weight) for h, f in zip(null.rows, whole, strict=True)
        ]
    spans = {o: (max(0, -o), min(w, width - o)) for o in range(1 - w, width)}
    start, stop = spans[offset]
    total = strands[aligned].trace(offset)
    if options.complete:
        score = total - zero * (stop - start)
        return any_of([null.tail(a, b, score + zero * (b - a)) for null in nulls for a, b in spans.values()])
    least = min(w, width) if options.internal else min(options.min_overlap, w, width)
    return any_of([null.tail(start, stop, total) for null in nulls] * (w + width + 1 - 2 * least))


def database_weight(own, options):
    greatest = (
        36 if options.complete else {"allr": 50, "pearson": 250, "sandelin": 250}.get(options.metric, 100)
    )
    within = own.var(axis=1).mean()
    return greatest * max(1 - own.mean(axis=0).var() / within, 0) if within else 0
