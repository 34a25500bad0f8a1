"""Tanaka's Table 1: a uniform column's median null score should exceed an informative column's."""

import numpy as np

from comparison import Database, Motif, search
from comparison.alphabet import Floats
from comparison.tomtom import MetricName
from validation.factors import jaspar
from validation.report import Report, number, table
from validation.stand_ins import at_early_depth, flanked

# All A, all C and uniform. Both strands are pooled, so T is as A, and G as C.
PROBE = Motif.from_probabilities("probe", [[1, 0, 0, 0], [0, 1, 0, 0], [1, 1, 1, 1]])
PAPER: dict[MetricName, tuple[float, ...]] = {
    "ed": (-1.046, -1.080, -0.548),
    "pearson": (0.243, 0.194, 0.674),
    "sandelin": (0.907, 0.834, 1.699),
    "kullback": (-0.967, -1.040, -0.269),
    "allr": (-1.465, -1.640, -0.419),
}


def null_medians(database: Database, metric: MetricName) -> Floats:
    """What complete scores subtract from each of the probe's columns."""
    [result] = search(PROBE, database, metric=metric)
    return result.null.centres


def cosine_medians(database: Database) -> Floats:
    """The medians of a correlation that is not centred, which is no metric of ours."""
    columns = np.concatenate([motif.probabilities for motif in database])
    probe, columns = (
        each / np.linalg.norm(each, axis=1, keepdims=True)
        for each in (PROBE.probabilities, np.vstack([columns, columns[:, ::-1]]))
    )
    return np.median(probe @ columns.T, axis=1)


def report() -> Report:
    shallow = Database(at_early_depth(flanked(), np.random.default_rng(0)))
    databases = (shallow, jaspar())
    rows = [
        [f"`{metric}`", f"*{_cell(paper)}*", *(_cell(null_medians(each, metric)) for each in databases)]
        for metric, paper in PAPER.items()
    ]
    rows.append(["Cosine", "", *(_cell(cosine_medians(each)) for each in databases)])
    header = ["A/C/flat", "*Paper*", "Shallow", "JASPAR"]
    return Report({"medians": table(header, rows)})


def _cell(medians: Floats | tuple[float, ...]) -> str:
    return "/".join(number(median, ".2f") for median in medians)
