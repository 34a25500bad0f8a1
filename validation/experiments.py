"""Every experiment by its name, and the step that a worker process takes for one."""

import time
from collections.abc import Callable
from pathlib import Path

from validation import (
    calibration,
    combined,
    complete_scores,
    depth_bias,
    identification,
    medians,
    naming,
    plots,
    retrieval,
    roc,
    same_factor,
)
from validation.report import Report

# Slowest first, so that the processes finish together.
EXPERIMENTS: dict[str, Callable[[], Report]] = {
    "calibration-by-metric": calibration.report_by_metric,
    "retrieval": retrieval.report,
    "complete-scores": complete_scores.report,
    "roc": roc.report,
    "identification": identification.report,
    "calibration": calibration.report,
    "naming": naming.report,
    "depth-bias": depth_bias.report,
    "combined": combined.report,
    "same-factor": same_factor.report,
    "medians": medians.report,
}


def run(name: str, docs: Path) -> tuple[dict[str, str], float]:
    """Saves the experiment's figures, and returns its blocks and its processor time."""
    start = time.process_time()
    report = EXPERIMENTS[name]()
    for stem, figure in report.figures.items():
        plots.save(figure, docs / "figures" / f"{stem}.png")
    return report.blocks, time.process_time() - start
