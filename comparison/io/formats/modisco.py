"""TF-MoDISco's results in HDF5, as modisco-lite and the original program write them."""

import re
from pathlib import Path

import numpy as np

from comparison.alphabet import DNA, Floats
from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.record import Record, stated_sites
from comparison.io.text import NotMotifsError
from comparison.io.unpack import HDF5
from comparison.io.unpack.finder_folders import natural_order
from comparison.io.unpack.hdf5 import Dataset, datasets_in
from comparison.motif import Discovery

# TF-MoDISco's report searches with the span whose ends contribute this share of the top position's score.
_TRIM = 0.3
_PATTERN = r"pattern_\d{1,9}"
# Programs that write this layout for their own motifs, as MotifCompendium does, name the patterns freely.
_LITE = ["(?:pos|neg)_patterns", ".{1,300}"]
_ORIGINAL = [
    *("metacluster_idx_to_submetacluster_results", r"metacluster_\d{1,9}", "seqlets_to_patterns_result"),
    *("patterns", _PATTERN),
]
_ROUTES = [
    [*_LITE, "sequence|contrib_scores"],
    [*_LITE, "seqlets", "n_seqlets"],
    [*_ORIGINAL, "sequence|.*_contrib_scores", "fwd"],
    [*_ORIGINAL, "seqlets_and_alnmts", "seqlets"],
]
_PATH = re.compile(r"(?:metacluster_idx\w++/)?(\w++)/(?:seqlets_to\w++/patterns/)?([^/]++)/(.*)", re.DOTALL)


def detect(data: bytes | Path) -> bool:
    return isinstance(data, Path) or data.startswith(HDF5)


def read(data: bytes | Path, collector: Collector) -> None:
    patterns: dict[str, dict[str, Dataset]] = {}
    for path, dataset in datasets_in(data, _ROUTES, collector.budget).items():
        if match := _PATH.fullmatch(path):
            patterns.setdefault(f"{match[1]}.{match[2]}", {})[match[3].removesuffix("/fwd")] = dataset
    if not patterns:
        raise NotMotifsError(
            "This HDF5 file holds no patterns of TF-MoDISco. Give the file that modisco wrote, or save the "
            "matrices as .npz or text."
        )
    collector.check_room(len(patterns))
    for id in sorted(patterns, key=lambda id: (id.startswith("neg"), natural_order(id))):
        _add(id, patterns[id], collector)
    collector.warn("Each pattern was trimmed to the positions that contribute, as TF-MoDISco's report does.")


def _add(id: str, parts: dict[str, Dataset], collector: Collector) -> None:
    seqlets = _seqlets(parts)
    record = Record("TF-MoDISco", id, sites=seqlets, values="probabilities")
    record.discovery = Discovery("TF-MoDISco", sites=seqlets)
    with collector.reading(record):
        # A model of several tasks has scores for each.
        tasks = [
            _matrix(parts[name], "contribution scores") for name in parts if name.endswith("contrib_scores")
        ]
        if "sequence" in parts or not tasks:
            matrix = _matrix(parts.get("sequence"), "probabilities")
        else:
            matrix, record.values = tasks[0], "contributions"
        if not tasks or any(each.shape != matrix.shape for each in tasks):
            raise FormatError("It has no contribution scores as wide as its probabilities.")
        scores = np.abs(tasks).sum(axis=(0, 2))
        kept = np.flatnonzero(scores >= _TRIM * scores.max())
        collector.add(record, matrix[kept[0] : kept[-1] + 1], DNA)


def _seqlets(parts: dict[str, Dataset]) -> float | None:
    stated, listed = parts.get("seqlets/n_seqlets"), parts.get("seqlets_and_alnmts/seqlets")
    counts = stated.values if stated else listed.shape if listed else None
    return stated_sites(counts[0]) if counts else None


def _matrix(dataset: Dataset | None, what: str) -> Floats:
    matrix = np.array(dataset.values if dataset and dataset.values else [], dtype=np.float64)
    if matrix.ndim != 2 or matrix.shape[1] != len(DNA) or not np.isfinite(matrix).all():
        raise FormatError(f"Its {what} are missing, lie in another file, or are not 4 numbers a position.")
    return matrix
