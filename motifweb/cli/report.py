"""tomtom.html: the top matches of each query, in the site's table of hits."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from comparison import Database, Motif, SearchOptions, SearchResult
from comparison.interpret import methods
from comparison.interpret.cautions import search_cautions
from motifweb.cli import standalone
from motifweb.cli.inputs import display_name
from motifweb.results.hits import Hit, hit_record, scored_alignment

# A browser stays quick with this many pairs of logos. The table holds every match.
MAX_ALIGNMENTS = 500
MAX_HITS_PER_QUERY = 25
# Wide protein logos reach this many letters, some megabytes, well before that number.
MAX_LETTERS = 150_000


class Report:
    """Collects results as they come, and keeps only what it will show."""

    def __init__(
        self, query_count: int, database: Database, options: SearchOptions, query: str, targets: Sequence[str]
    ) -> None:
        self.hits_per_query = max(1, min(MAX_HITS_PER_QUERY, MAX_ALIGNMENTS // max(query_count, 1)))
        self.match_count = 0
        self._database = database
        self._options = options
        self._query = Path(display_name(query)).name
        self._targets = targets
        self._backgrounds: dict[Motif, Sequence[float]] = {}
        self._sections: list[dict[str, Any]] = []
        self._letters = 0

    def add(self, top: SearchResult, match_count: int) -> None:
        """`top` is a query's result cut to `hits_per_query` of its `match_count` matches."""
        self.match_count += match_count
        self._backgrounds[top.query] = top.background
        if len(self._sections) >= MAX_ALIGNMENTS or self._letters > MAX_LETTERS:
            return
        listed = enumerate(top.matches or top.nearest, 1)
        hits = [Hit.of(rank, match.target, hit_record(rank, match)) for rank, match in listed]
        pseudocount = self._options.pseudocount
        rows = [
            {"hit": hit, "alignment": scored_alignment(top.query, hit, pseudocount, top.background)}
            for hit in hits
        ]
        self._sections.append({"motif": top.query, "count": match_count, "rows": rows})
        self._letters += sum(top.query.probabilities.size + hit.target.probabilities.size for hit in hits)

    def html(self) -> str:
        options, database = self._options, self._database
        paragraph = methods.of_search(
            self._backgrounds, database, options, *methods.sources_of(database, self._targets)
        )
        context = {
            "title": self._query,
            "query_count": len(self._backgrounds),
            "target_count": len(database),
            "match_count": self.match_count,
            "shown_count": sum(len(section["rows"]) for section in self._sections if section["count"]),
            "criterion": methods.criterion(options.threshold_type, options.threshold),
            "sections": self._sections,
            "warnings": search_cautions(list(self._backgrounds), database, options),
            "methods": paragraph + methods.of_reporting(options),
        }
        return standalone.render("standalone/tomtom.html", context, "motifs")
