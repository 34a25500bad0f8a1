"""Run the experiments, and write their tables and figures into docs/validation.md."""

import argparse
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

from validation import (
    alternatives,
    calibration,
    combined,
    complete_scores,
    depth_bias,
    medians,
    naming,
    plots,
    retrieval,
    roc,
    same_factor,
)
from validation.report import Report, filled

DOCS = Path(__file__).resolve().parent.parent / "docs"
PROCESSES = 2

# Slowest first, so that the processes finish together.
EXPERIMENTS: dict[str, Callable[[], Report]] = {
    "retrieval": retrieval.report,
    "complete-scores": complete_scores.report,
    "roc": roc.report,
    "calibration": calibration.report,
    "naming": naming.report,
    "alternatives": alternatives.report,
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


def main(arguments: Sequence[str] | None = None, docs: Path = DOCS) -> None:
    parser = argparse.ArgumentParser(prog="python -m validation", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{', '.join(EXPERIMENTS)} (default: all)")
    names = parser.parse_args(arguments).names or list(EXPERIMENTS)
    for name in names:
        if name not in EXPERIMENTS:
            parser.error(f"there is no experiment named “{name}”; choose from {', '.join(EXPERIMENTS)}")
    page = docs / "validation.md"
    (docs / "figures").mkdir(exist_ok=True)
    with ProcessPoolExecutor(PROCESSES) as pool:
        running = {pool.submit(run, name, docs): name for name in dict.fromkeys(names)}
        for future in as_completed(running):
            blocks, seconds = future.result()
            page.write_text(filled(page.read_text(encoding="utf-8"), blocks), encoding="utf-8")
            print(f"{running[future]}: {seconds:.0f} s of processor time", flush=True)


if __name__ == "__main__":
    main()
