"""NumPy's .npy files, alone or as the members of an .npz: a matrix, or a stack of them. Never a pickle."""

import io
import math
import tokenize
import warnings
from pathlib import Path

import numpy as np

from comparison.alphabet import Floats
from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.record import Record
from comparison.io.tables.grids import DINUCLEOTIDES, oriented
from comparison.io.text import NotMotifsError
from comparison.io.unpack import NPY
from comparison.motif import MAX_QUERY_WIDTH

_HEADERS = {(1, 0): np.lib.format.read_array_header_1_0, (2, 0): np.lib.format.read_array_header_2_0}
_DAMAGE = (ValueError, KeyError, TypeError, SyntaxError, RecursionError, MemoryError, tokenize.TokenError)
_DAMAGED = "The NumPy file is damaged or cut short."


def detect(data: bytes | Path) -> bool:
    return isinstance(data, bytes) and data.startswith(NPY)


def read(data: bytes, collector: Collector) -> None:
    stack = _stack(data, collector)
    width = max(stack.shape[1:])
    if len(stack) > 1 and (width > MAX_QUERY_WIDTH or (width > 30 and np.isin(stack, (0, 1)).all())):
        raise NotMotifsError(
            f"The array holds {len(stack):,} sequences of {width:,} positions, or their scores, not motifs. "
            "Run a motif finder such as TF-MoDISco first, and give its output."
        )
    for matrix in stack:
        record = Record("NumPy")
        with collector.reading(record):
            grid = oriented(matrix, record, collector)
            collector.add(record, _unpadded(grid.matrix, collector), grid.alphabet)


def _stack(data: bytes, collector: Collector) -> Floats:
    """Load the array as (motifs, rows, columns), after checking the shape that its header states."""
    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings(action="ignore"):
            shape, is_fortran, dtype = _HEADERS[np.lib.format.read_magic(stream)](stream)
    except _DAMAGE:
        raise FormatError(_DAMAGED) from None
    if dtype.hasobject:
        raise NotMotifsError(
            "The array holds pickled Python objects, which could run any code. "
            "Save each matrix under its name with numpy.savez instead."
        )
    if dtype.kind not in "fiub":
        raise NotMotifsError("The array does not hold plain numbers.")
    if min(shape, default=0) < 0 or math.prod(shape) * dtype.itemsize != len(data) - stream.tell():
        raise FormatError(_DAMAGED)
    sizes = tuple(size for size in shape if size != 1)
    if len(sizes) not in (2, 3) or 0 in sizes or not {4, 20} & set(sizes[-2:]):
        advice = (
            DINUCLEOTIDES
            if 16 in sizes[-2:]
            else "A motif is (width, 4) or (4, width), and a stack has the motifs first."
        )
        raise NotMotifsError(f"The array has the shape {sizes[:5]}. {advice}")
    collector.budget.spend_lines(math.prod(sizes) // 4, "positions")
    collector.check_room(math.prod(sizes[:-2]))
    array = np.frombuffer(data, dtype, offset=stream.tell()).reshape(sizes, order="F" if is_fortran else "C")
    return array.astype(np.float64).reshape(-1, *sizes[-2:])


def _unpadded(matrix: Floats, collector: Collector) -> Floats:
    """Cut the zeros or NaN with which the motifs of a stack are padded to one width."""
    filled = np.flatnonzero(matrix.any(axis=1) & ~np.isnan(matrix).all(axis=1))
    if not filled.size or filled[-1] - filled[0] + 1 == len(matrix):
        return matrix
    collector.warn("Empty positions at the ends of the matrices were taken for padding, and left out.")
    return matrix[filled[0] : filled[-1] + 1]
