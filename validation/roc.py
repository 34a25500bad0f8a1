"""Gupta's Table 1: how well does each metric, under each ranking, find a motif's noisy copies?"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from comparison import Database, Motif, SearchResult
from comparison.alphabet import Floats
from comparison.tomtom.engine import column_scores, p_values
from validation.factors import jaspar
from validation.measures import GUPTA_METRICS, full_rankings, roc_area
from validation.report import Report, table
from validation.stand_ins import early_jaspar, resampled, sample

RANKINGS = ("Sum", "Arithmetic mean", "Geometric mean", "P value", "Complete P")
PAPER = {
    "ed": (0.9886, 0.9779, 0.9776, 0.9889),
    "pearson": (0.9845, 0.9685, 0.9670, 0.9835),
    "sandelin": (0.9809, 0.9735, 0.9720, 0.9861),
    "kullback": (0.9793, 0.9736, 0.9724, 0.9864),
    "allr": (0.9823, 0.9595, 0.9643, 0.9786),
    "chisq": (0.9786, 0.9619, 0.9630, 0.9797),
    "fisher": (0.9834, 0.9662, 0.9717, 0.9842),
}


def noisy_copies(motifs: Sequence[Motif], copies: int, most_cut: float, random: Generator) -> list[Motif]:
    """Each has an eighth of its motif's sites; every second one loses a share of its width at one end."""
    made = []
    for motif in motifs:
        for copy in range(copies if motif.sites >= 16 else 0):
            cut = int(random.integers(int(most_cut * motif.width) + 1)) if copy % 2 else 0
            start = random.choice([0, cut])
            whole = resampled(motif, int(motif.sites // 8), random)
            made.append(whole.columns(start, start + motif.width - cut))
    return made


class Targets:
    """A database, with where each target's columns lie among all of them."""

    def __init__(self, motifs: Sequence[Motif]) -> None:
        self.database = Database(motifs)
        self.numbers = {motif: i for i, motif in enumerate(motifs)}
        self.ids = np.array([motif.id for motif in motifs])
        self.widths = np.array([motif.width for motif in motifs])
        self.starts = self.widths.cumsum() - self.widths

    def merits(self, result: SearchResult) -> Floats:
        """(rankings, targets), higher first, from a search with incomplete scores that lists every target."""
        rows = [
            (self.numbers[match.target], match.offset, match.orientation == "-", match.p_value)
            for match in result.matches
        ]
        _, offsets, strands, p = map(np.array, zip(*sorted(rows), strict=True))
        scores, aligned = self._aligned_scores(result, offsets, strands.astype(int))
        total, overlap = scores.sum(axis=0, where=aligned), aligned.sum(axis=0)
        logs = np.log(scores).sum(axis=0, where=aligned)
        complete = p_values(result.query, self.database, replace(result.options, complete=True))
        return np.stack([total, total / overlap, logs / overlap, -p, -complete])

    def _aligned_scores(
        self, result: SearchResult, offsets: np.ndarray, strands: np.ndarray
    ) -> tuple[Floats, np.ndarray]:
        """(query columns, targets): scores on Gupta's scale of 1 to 100, and which of them are aligned."""
        raw = column_scores(result.query, self.database, result.options)
        rows = np.arange(result.query.width)[:, None]
        places = rows + offsets
        aligned = (places >= 0) & (places < self.widths)
        columns = self.starts + np.where(strands, self.widths - 1 - places, places) * aligned
        return 1 + 99 * (raw[strands, rows, columns].astype(float) - raw.min()) / np.ptp(raw), aligned


def mean_areas(
    motifs: Sequence[Motif], metric: str, copies: int = 10, most_cut: float = 0.8, min_overlap: int = 1
) -> Floats:
    """The mean ROC area of each of `RANKINGS`. Every metric meets the same copies."""
    random = np.random.default_rng(0)
    queries = noisy_copies(motifs, copies, most_cut, random)
    targets = Targets(noisy_copies(motifs, copies, most_cut, random))
    results = full_rankings(queries, targets.database, metric=metric, complete=False, min_overlap=min_overlap)
    return np.mean([roc_area(targets.merits(r), targets.ids == r.query.id) for r in results], axis=0)


def report(motifs: int = 107, copies: int = 10) -> Report:
    today = sample(jaspar().motifs, motifs, np.random.default_rng(0))
    sets = {"Dissimilar, shallow": early_jaspar(motifs), "JASPAR today": today}
    areas = {name: [mean_areas(each, m, copies) for m in GUPTA_METRICS] for name, each in sets.items()}
    rows = []
    for n, metric in enumerate(GUPTA_METRICS):
        paper = [*(f"*{area:.4f}*" for area in PAPER[metric]), "–"]
        ours = ([f"{area:.4f}" for area in found[n]] for found in areas.values())
        rows.append([f"`{metric}`", *map("/".join, zip(paper, *ours, strict=True))])
    header = ["*Paper*/dissimilar/JASPAR", *RANKINGS]
    causes = _gentler_protocols(sets["Dissimilar, shallow"], copies)
    return Report({"roc": table(header, rows), "roc-causes": causes})


def _gentler_protocols(motifs: Sequence[Motif], copies: int) -> str:
    rows = [
        [
            f"{cut:.0%}",
            str(overlap),
            *(f"{area:.4f}" for area in mean_areas(motifs, "ed", copies, cut, overlap)),
        ]
        for cut, overlap in ((0.4, 1), (0, 1), (0, 5))
    ]
    return table(["Longest cut", "Least overlap", *RANKINGS], rows, labels=2)
