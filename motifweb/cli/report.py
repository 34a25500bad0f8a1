"""tomtom.html: the top matches of each query, in the site's table of hits."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from comparison import Database, Motif, SearchOptions, SearchResult
from comparison.interpret import methods
from comparison.interpret.cautions import search_cautions
from motifweb.cli import standalone
from motifweb.cli.inputs import display_name
from motifweb.cli.tomtom_search import LoggedMatch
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

    def add(self, top: SearchResult, matches: Sequence[LoggedMatch]) -> None:
        """Add the next query. `top` is its result, cut to the first `hits_per_query` of its `matches`."""
        match_count = len(matches)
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
        targets = [match.target for match in matches[: len(top.matches)]]
        self._sections.append({"motif": top.query, "count": match_count, "rows": rows, "targets": targets})
        self._letters += sum(top.query.probabilities.size + hit.target.probabilities.size for hit in hits)

    def html(self, target_places: dict[int, int]) -> str:
        """Render the page. `target_places` is from `MatchLog.target_places`."""
        self._add_anchors(target_places)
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

    def _add_anchors(self, target_places: dict[int, int]) -> None:
        """Give each match the anchors `match_QUERY_TARGET`, to which MEME-ChIP and XSTREME link.

        One names the motifs by their places in tomtom.xml, and one by their ids. No anchor is given twice.
        """
        by_place, by_id = [], []
        for query, section in enumerate(self._sections):
            for row, target in zip(section["rows"], section["targets"], strict=False):
                by_place.append((f"match_{query}_{target_places[target]}", row))
                by_id.append((f"match_{section['motif'].id}_{row['hit'].target.id}", row))
        taken = set()
        for anchor, row in by_place + by_id:
            if anchor not in taken and anchor.split() == [anchor]:
                taken.add(anchor)
                row.setdefault("anchors", []).append(anchor)
