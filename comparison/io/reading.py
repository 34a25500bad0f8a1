"""Read files with given options: unpack them, recognise each document, and collect the motifs."""

from collections.abc import Iterable, Sequence

import numpy as np

from comparison.io.collector import Collector, Reading
from comparison.io.limits import Budget
from comparison.io.options import ReadingOptions
from comparison.io.registry import Recognised, recognise
from comparison.io.unpack import Content, Unpacker


def read_files(files: Sequence[tuple[str, Content]], options: ReadingOptions) -> Reading:
    """Read `(name, content)` pairs. `comparison.parse_motifs` explains the options and the errors."""
    budget = Budget(options.max_bytes)
    collector, unpacker = Collector(options, budget), Unpacker(budget)
    documents = unpacker.documents(files)
    found: Iterable[Recognised] = map(recognise, documents)
    if options.max_bytes is not None or options.max_motifs is not None:
        # Input past a limit is refused before any time goes on reading it.
        found = list(map(recognise, list(documents)))
        collector.check_room(sum(each.fewest_motifs for each in found))
    # Any input may hold infinities. They are refused once a matrix is found, and harmless till then.
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
        for each in found:
            with collector.document(each.document, each.may_be_anything):
                each.read(collector)
    return collector.finish(unpacker)
