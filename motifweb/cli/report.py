"""tomtom.html: one file with the top matches' aligned logos. It opens anywhere and fetches nothing."""

from collections.abc import Sequence
from html import escape
from pathlib import Path
from string import Template

from comparison import Database, Match, SearchOptions, SearchResult, __version__
from comparison.library.bundled import ENTRIES
from comparison.tomtom import METRICS
from comparison.tomtom.tails import MIN_P_VALUE
from comparison.wording import counted
from motifweb.cli.inputs import display_name
from motifweb.figures import Alignment, text
from motifweb.figures.page import alignment, letter_definitions
from motifweb.server.environment import asset_folder

# A browser stays quick with this many pairs of logos. The table holds every match.
MAX_ALIGNMENTS = 500
MAX_HITS_PER_QUERY = 25
# Wide protein logos reach this size well before that number.
MAX_CHARACTERS = 8_000_000

_STATISTICS = {"qvalue": "q", "evalue": "E", "pvalue": "P"}
_TABLE = '<a href="tomtom.tsv">tomtom.tsv</a>'


class Report:
    """Collects results as they come, and keeps only what it will show."""

    def __init__(
        self, query_count: int, database: Database, options: SearchOptions, query: str, targets: Sequence[str]
    ) -> None:
        self.hits_per_query = max(1, min(MAX_HITS_PER_QUERY, MAX_ALIGNMENTS // query_count))
        self.match_count = 0
        self._query_count = query_count
        self._database = database
        self._options = options
        self._query = Path(display_name(query)).name
        self._targets = [Path(display_name(target)).name for target in dict.fromkeys(targets)]
        self._background: Sequence[float] = ()
        self._overview: list[str] = []
        self._sections: list[str] = []
        self._size = 0
        self._shown = 0
        self._templates = {
            path.stem: Template(path.read_text(encoding="utf-8"))
            for path in (asset_folder("templates") / "report").glob("*.html")
        }

    def add(self, top: SearchResult, match_count: int) -> None:
        """`top` is a query's result cut to `hits_per_query` of its `match_count` matches."""
        self.match_count += match_count
        self._background = top.background
        if len(self._sections) >= MAX_ALIGNMENTS or self._size > MAX_CHARACTERS:
            return
        anchor = f"query-{len(self._sections) + 1}"
        hits = top.matches or top.nearest
        section = self._templates["query"].substitute(
            anchor=anchor,
            kind="significant" if top.matches else "nearest",
            id=escape(top.query.id),
            name=escape(top.query.name if top.query.name != top.query.id else ""),
            summary=self._summary(top, match_count),
            hits="".join(self._hit(top, match, rank) for rank, match in enumerate(hits, 1)),
        )
        self._sections.append(section)
        self._overview.append(_overview_row(top, match_count, anchor))
        self._size += len(section)
        self._shown += len(top.matches)

    def html(self) -> str:
        styles = (asset_folder("static") / "figures.css", asset_folder("templates") / "report" / "report.css")
        overview = self._templates["overview"].substitute(rows="\n".join(self._overview))
        return self._templates["page"].substitute(
            styles="\n".join(path.read_text(encoding="utf-8") for path in styles),
            letters=letter_definitions(),
            query=escape(self._query),
            targets=escape(", ".join(self._targets) if len(self._targets) < 6 else "the targets"),
            totals=f"{counted(self._query_count, 'query', 'queries')}, "
            f"{counted(len(self._database), 'target')}, "
            f"{counted(self.match_count, 'match', 'matches')} at {self._threshold}.",
            extent=self._extent(),
            overview=overview if self._query_count > 1 else "",
            sections="".join(self._sections),
            settings="".join(
                f"<div><dt>{name}</dt><dd>{escape(value)}</dd></div>" for name, value in self._settings()
            ),
            credits="".join(f"<li>{escape(line)}</li>" for line in self._credits()),
            version=__version__,
        )

    @property
    def _threshold(self) -> str:
        return f"{_STATISTICS[self._options.threshold_type]} ≤ {self._options.threshold:g}"

    def _extent(self) -> str:
        if len(self._sections) < self._query_count:
            shown = (
                f"the first {len(self._sections):,} of {self._query_count:,} queries, with their top matches"
            )
        elif self._shown < self.match_count:
            shown = "each query's top matches"
        else:
            return f"The same matches are in {_TABLE}."
        return f"This page shows only {shown}. Every match is in {_TABLE}."

    def _summary(self, top: SearchResult, match_count: int) -> str:
        if not top.matches:
            return (
                f"No match at {self._threshold}. What comes nearest is shown below, and is not significant."
            )
        found = f"{counted(match_count, 'match', 'matches')} at {self._threshold}"
        if match_count == len(top.matches):
            return f"{found}."
        return f"{found}. Showing the top {len(top.matches)}; all are in {_TABLE}."

    def _hit(self, top: SearchResult, match: Match, rank: int) -> str:
        # Logos draw the matrices that were scored.
        background = top.query.alphabet.background(top.background)
        query, target = (m.smoothed(self._options.pseudocount, background) for m in (top.query, match.target))
        label = escape(target.name or target.id)
        is_link = target.url.startswith(("https://", "http://"))
        details = (target.id if target.name else "", target.family, target.database)
        return self._templates["hit"].substitute(
            rank=rank,
            target=f'<a href="{escape(target.url)}" rel="noreferrer">{label}</a>' if is_link else label,
            details=escape(" · ".join(filter(None, details))),
            e_value=_shown(match.e_value, match),
            q_value=_shown(match.q_value, match),
            p_value=_shown(match.p_value, match),
            offset=text.number(match.offset),
            overlap=match.overlap,
            strand="forward" if match.orientation == "+" else "reverse",
            logos=alignment(
                Alignment(query, target, match.offset, match.orientation, query.id, target.name or target.id)
            ),
        )

    def _settings(self) -> list[tuple[str, str]]:
        options = self._options
        letters = zip(self._database.alphabet.letters, self._background, strict=True)
        settings = [
            ("Column metric", METRICS[options.metric].title),
            ("Scores", f"complete, quantile {options.quantile:g}" if options.complete else "incomplete"),
            (
                "Minimum overlap",
                "the shorter motif" if options.internal else counted(options.min_overlap, "column"),
            ),
            ("Reverse complements", "searched for DNA" if options.both_strands else "not searched"),
            ("Pseudocount", f"{options.pseudocount:g}"),
            ("Background", ", ".join(f"{letter} {frequency:.3g}" for letter, frequency in letters)),
            (
                "Null model",
                options.null + ("" if options.null == "independent" else f", seed {options.seed}"),
            ),
        ]
        if options.metric in ("chisq", "fisher"):
            settings.append(("Sites a column, at most", f"{options.max_sites:g}"))
        return settings

    def _credits(self) -> list[str]:
        releases = dict.fromkeys(ENTRIES[name].release for name in self._targets if name in ENTRIES)
        return [f"{release.citation} Licence: {release.licence}." for release in releases]


def _overview_row(top: SearchResult, match_count: int, anchor: str) -> str:
    cells = ["no match", "", ""]
    if top.matches:
        best = top.matches[0]
        e_value = _shown(best.e_value, best)
        cells = [escape(best.target.name or best.target.id), escape(best.target.family), e_value]
    return (
        f'<tr><th scope="row"><a href="#{anchor}">{escape(top.query.id)}</a></th>'
        f"{''.join(f'<td>{cell}</td>' for cell in cells)}<td>{match_count:,}</td></tr>"
    )


def _shown(value: float, match: Match) -> str:
    """A match's P, E or q value. Where P is at its floor, all three are only upper bounds."""
    digits = text.scientific(value) if value < 0.001 else f"{value:.3g}" if value < 100 else f"{value:,.0f}"
    return f"&lt; {digits}" if match.p_value <= MIN_P_VALUE else digits
