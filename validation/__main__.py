"""Run the experiments, and write their tables and figures into the pages under docs/."""

import argparse
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from multiprocessing import get_context
from pathlib import Path

from validation.experiments import EXPERIMENTS, run
from validation.report import write_blocks

DOCS = Path(__file__).resolve().parent.parent / "docs"
PAGES = ("validation.md", "experiments.md")
PROCESSES = 2


def main(arguments: Sequence[str] | None = None, docs: Path = DOCS) -> None:
    parser = argparse.ArgumentParser(prog="python -m validation", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{', '.join(EXPERIMENTS)} (default: all)")
    names = parser.parse_args(arguments).names or list(EXPERIMENTS)
    for name in names:
        if name not in EXPERIMENTS:
            parser.error(f"there is no experiment named “{name}”; choose from {', '.join(EXPERIMENTS)}")
    (docs / "figures").mkdir(exist_ok=True)
    with ProcessPoolExecutor(PROCESSES, get_context("spawn")) as pool:
        running = {pool.submit(run, name, docs): name for name in dict.fromkeys(names)}
        for future in as_completed(running):
            blocks, seconds = future.result()
            write_blocks([docs / page for page in PAGES], blocks)
            print(f"{running[future]}: {seconds:.0f} s of processor time", flush=True)


if __name__ == "__main__":
    main()
