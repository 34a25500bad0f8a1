"""The files that -png and -eps ask for: one pair of aligned logos for each match."""

import re
from collections.abc import Sequence
from itertools import count
from pathlib import Path

from motifweb.cli.errors import attempt
from motifweb.cli.tomtom_search import MatchLog, Search
from motifweb.figures import Alignment, export

_UNSAFE = re.compile(r"[^A-Za-z0-9._+-]")
_LONGEST_ID = 100


def write_logos(folder: Path, search: Search, log: MatchLog, formats: Sequence[export.Format]) -> None:
    """Draw each match as align_QUERY_SOURCE_±TARGET, with the target's source counted from 0."""
    taken: set[str] = set()
    for place, matches in log:
        query = search.queries[place]
        background = search.background(query)
        for match in matches:
            target = search.database.motifs[match.target]
            scored = [motif.smoothed(search.options.pseudocount, background) for motif in (query, target)]
            label = " ".join(dict.fromkeys(filter(None, [target.name, target.id])))
            pair = Alignment(scored[0], scored[1], match.offset, match.orientation, query.id, label)
            source = search.source_of(match.target)
            stem = _unused(f"align_{_safe(query.id)}_{source}_{match.orientation}{_safe(target.id)}", taken)
            for format in formats:
                path = folder / f"{stem}.{format}"
                with attempt(f"write {path}"):
                    path.write_bytes(export.alignment(pair, format))


def _safe(id: str) -> str:
    return _UNSAFE.sub("_", id[:_LONGEST_ID])


def _unused(stem: str, taken: set[str]) -> str:
    """Make a file's name unique. Ids may repeat, or differ only in ways that a name cannot."""
    names = (stem if copy == 1 else f"{stem}_{copy}" for copy in count(1))
    name = next(name for name in names if name.lower() not in taken)
    taken.add(name.lower())
    return name
