"""Sort, filter and choose the rows of a report as a page's URL asks."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Self

from django.http import QueryDict

from comparison.interpret.findings import Finding
from comparison.interpret.identity import Identity
from comparison.interpret.run import RunReport
from comparison.interpret.statuses import is_named
from motifweb.results.hit_filter import mentions

LEAST_CONFIDENCES = (50, 75, 90, 95)
STANDINGS = {
    "known": "Known",
    "composite": "Composite",
    "unknown": "No convincing match",
    "elsewhere": "Known in another database",
    "new": "May be new",
    "unmatched": "Unmatched",
    "noise": "Weak",
    "repeat": "Repeat",
    "uninformative": "Too flat",
}
# As one of several names, these words would let most rows through.
_COMMON_WORDS = ("site", "box", "motif", "and", "or")
_LONGEST_TEXT, _MOST_TICKS = 2000, 1000


def _confidence(identity: Identity) -> float:
    """The confidence to sort by. That of an unknown motif belongs to an answer which was not given."""
    return (identity.confidence or 0) if is_named(identity) else -1


RUN_ORDERS: dict[str, tuple[str, Callable[[Finding], Any]]] = {
    "finder": ("Strongest first", lambda row: row.number),
    "verdict": ("Verdict", lambda row: list(STANDINGS).index(row.standing)),
    "name": ("Name", lambda row: row.label.casefold()),
    "confidence": ("Confidence", lambda row: -_confidence(row.identity)),
    "size": ("Number of motifs", lambda row: -len(row.motifs)),
}


@dataclass(frozen=True)
class RunFilter:
    """Which rows a report lists, and in what order.

    `confidence` is the least, in per cent. `ticked` has the numbers of the rows chosen for the figures.
    """

    sort: str = "finder"
    reverse: bool = False
    text: str = ""
    verdict: str = ""
    confidence: int = 0
    ticked: frozenset[int] = frozenset()

    @classmethod
    def from_query(cls, parameters: QueryDict) -> Self:
        """Read the URL's parameters. A value that makes no sense is ignored."""
        sort, verdict, least = (parameters.get(key, "") for key in ("sort", "verdict", "confidence"))
        ticked = re.findall(r"\b[0-9]{1,6}\b", ",".join(parameters.getlist("rows")))
        return cls(
            sort=sort if sort in RUN_ORDERS else "finder",
            reverse=bool(parameters.get("reverse")),
            text=parameters.get("q", "").strip()[:_LONGEST_TEXT],
            verdict=verdict if verdict in STANDINGS else "",
            confidence=int(least) if least.isdecimal() and len(least) < 4 else 0,
            ticked=frozenset(map(int, ticked[:_MOST_TICKS])),
        )

    @property
    def is_filtered(self) -> bool:
        return bool(self.text or self.verdict or self.confidence)

    def apply(self, report: RunReport) -> tuple[list[Finding], list[Finding]]:
        """Return the rows to show, and those to fold away after them. Nothing asked for is folded."""
        rows = _named([*report.sites, *report.set_aside], self.text)
        listed = sorted(filter(self._admits, rows), key=RUN_ORDERS[self.sort][1], reverse=self.reverse)
        shown = [row for row in listed if row.is_counted]
        if self.is_filtered or not shown:
            return listed, []
        return shown, [row for row in listed if not row.is_counted]

    def drawn(self, report: RunReport) -> list[Finding]:
        """Return the rows for the figures: those that are ticked or, if none is, the findings that are shown.

        What was set aside is drawn only if it is ticked, or asked for by its verdict.
        """
        shown, folded = self.apply(report)
        if self.ticked:
            return [row for row in (*shown, *folded) if row.number in self.ticked]
        # A result of format 2 has no statuses, and draws all that its page shows.
        return [row for row in shown if row.is_counted or self.verdict == row.standing or not row.lead.status]

    def _admits(self, row: Finding) -> bool:
        is_asked = self.verdict in ("", row.standing) or self.verdict == row.identity.verdict == "unknown"
        return is_asked and (not self.confidence or 100 * _confidence(row.identity) >= self.confidence)


def _named(rows: Sequence[Finding], text: str) -> Sequence[Finding]:
    """Keep the rows that any of the names in the text fits.

    Commas part the names. Words with only spaces between them are one name if some row has them all.
    """
    if not text:
        return rows
    labels, kept = {row: _labels(row) for row in rows}, set[Finding]()
    for name in filter(str.strip, re.split(r"[,;]", text)):
        fitting = [row for row in rows if mentions(name, labels[row])]
        words = [word for word in name.casefold().split() if word not in _COMMON_WORDS]
        kept.update(fitting or (row for row in rows if any(word in labels[row] for word in words)))
    return [row for row in rows if row in kept]


def _labels(row: Finding) -> str:
    """All that a row can be found by. A fragment's own identity is not the row's, and is left out."""
    labels = [row.label]
    for each in row.motifs:
        labels += [each.motif.id, each.motif.name]
        if each.status != "fragment":
            labels.append(each.identity.label)
            for site in each.identity.sites if is_named(each.identity) else ():
                labels += [*site.genes, site.description]
    return " ".join(dict.fromkeys(labels)).casefold()
