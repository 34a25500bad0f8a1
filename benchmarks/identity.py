"""Identification against the default databases, on the labelled motifs and on shuffled copies of them."""

import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.harness import Row, best_of, in_turn, process_output
from comparison import write_motifs
from comparison.interpret.identity import estimate_seconds, identify
from validation import labelled


def run() -> Iterator[Row]:
    cases = [*labelled.real(held_out=True), *labelled.real(held_out=False)][:800]
    real, shuffled = [case.motif for case in cases], [labelled.shuffled(case).motif for case in cases[::4]]
    composites = [case.motif for case in labelled.composites(cases, 50, seed=0)]

    each = [best_of(partial(identify, motif), 3) * 1000 for motif in real[::8]]
    note = f"median of {len(each)} real motifs; the slowest took {max(each):.0f} ms"
    yield Row("What identification adds to a search", median(each), "ms", 30, note)

    with TemporaryDirectory() as folder:
        path = Path(folder, "motifs.meme")
        numbered = [replace(motif, id=f"m{i}") for i, motif in enumerate(real + shuffled)]
        path.write_text(write_motifs(numbered), encoding="utf-8")
        command = partial(
            process_output, [sys.executable, "-m", "motifweb", "identify", str(path), "--threads", "1"]
        )
        note = "whole process; a fifth of them shuffled"
        yield Row("`motifweb identify`, 1,000 motifs, one thread", best_of(command, 1), "s", 30, note)

    for name, motifs in (("real", real[::4]), ("shuffled", shuffled), ("composite", composites)):
        [taken] = in_turn(partial(identify, motifs), repeats=1, clock=time.process_time)
        ratio, note = estimate_seconds(motifs) / taken, f"{1000 * taken / len(motifs):.1f} ms a motif"
        yield Row(f"Estimate, {name} motifs", ratio, "× the CPU time", 10, note, at_least=0.5)
