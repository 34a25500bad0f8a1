"""Take small datasets out of an HDF5 file of any size.

The HDF5 library can crash or loop for ever on a damaged file, so it runs in a process of its own.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from comparison.errors import FormatError, LimitError
from comparison.io.limits import Budget

_SCRIPT = Path(__file__).with_name("hdf5_script.py")
# The processor's time, for input with a limit on its size and without, and then the clock's.
_LIMITED_SECONDS, _UNLIMITED_SECONDS, _WAIT_SECONDS = 3, 60, 120
_DAMAGED = "The HDF5 file is damaged or cut short."


class Dataset(NamedTuple):
    """An array in the file. `values` are nested lists, or None if they are not numbers or are too many."""

    shape: list[int]
    values: list[object] | None


def datasets_in(source: bytes | Path, routes: list[list[str]], budget: Budget) -> dict[str, Dataset]:
    """Read datasets, keyed by their paths. A route has a regular expression for each name along a path.

    Links are passed over, and a dataset whose values lie in another file gets none.
    """
    budget.spend_processes()
    request = {
        "path": os.fspath(source) if isinstance(source, Path) else None,
        "routes": routes,
        "seconds": _UNLIMITED_SECONDS if budget.max_bytes is None else _LIMITED_SECONDS,
    }
    try:
        result = subprocess.run(
            [sys.executable, "-P", _SCRIPT, json.dumps(request)],
            input=source if isinstance(source, bytes) else b"",
            capture_output=True,
            timeout=_WAIT_SECONDS,
            # No filter is loaded because a file asks for it.
            env=os.environ | {"HDF5_PLUGIN_PRELOAD": "::", "OPENBLAS_NUM_THREADS": "1"},
            check=True,
        )
        answer = json.loads(result.stdout)
    except (subprocess.SubprocessError, ValueError):
        raise FormatError(_DAMAGED) from None
    if answer == "no h5py":
        raise FormatError("Reading HDF5 needs the Python package h5py. Install it with: pip install h5py")
    if answer == "too large":
        raise LimitError(
            "The HDF5 file holds far more groups or numbers than a run of TF-MoDISco does.", kind="structure"
        )
    budget.spend_lines(len(result.stdout) // 100, "lines or positions")
    return {path: Dataset(*dataset) for path, dataset in answer.items()}
