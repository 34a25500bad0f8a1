"""Fresh processes: compiling, loading what was compiled, and one search from the command line."""

import shutil
import sys
import sysconfig
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.harness import CTCF, Row, Unavailable, best_of, database, process_output, seconds
from comparison import write_motifs

_WARM_UP = "from comparison import jaccard, tomtom; tomtom.warm_up(); jaccard.warm_up()"


def run() -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        in_process = partial(process_output, environment={"NUMBA_CACHE_DIR": folder})
        warm_up = partial(in_process, [sys.executable, "-c", _WARM_UP])
        yield Row("Compiling every kernel", seconds(warm_up), "s", 30, "whole process, empty cache")
        yield Row("Loading them again", best_of(warm_up, repeats=3), "s", 3, "whole process")

        command = shutil.which("motifweb", path=sysconfig.get_path("scripts"))
        if command is None:
            raise Unavailable("the motifweb command is not installed beside this Python")
        query = Path(folder, "query.meme")
        query.write_text(write_motifs([database("jaspar2026-core")[CTCF]]), encoding="utf-8")
        one_search = partial(in_process, [command, "tomtom", "-text", str(query), "jaspar2026-core"])
        yield Row(
            "`motifweb tomtom`", best_of(one_search), "s", 1.5, "whole process, CTCF against JASPAR CORE"
        )
