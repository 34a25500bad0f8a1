"""Sort and filter the groups of a run as a page's URL asks."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Self

from comparison.interpret.identity import Identity
from comparison.interpret.run import RunGroup, RunMotif, RunReport
from motifweb.results.answers import VERDICTS, is_named
from motifweb.results.hit_filter import mentions

LEAST_CONFIDENCES = (50, 75, 90, 95)


def _confidence(identity: Identity) -> float:
    """For an unknown motif, the confidence is that of an answer which was not given."""
    return (identity.confidence or 0) if is_named(identity) else -1


RUN_ORDERS: dict[str, tuple[str, Callable[[RunGroup], Any]]] = {
    "finder": ("Finder's order", lambda group: group.number),
    "verdict": ("Verdict", lambda group: list(VERDICTS).index(group.standing)),
    "name": ("Name", lambda group: group.identity.label.casefold()),
    "confidence": ("Confidence", lambda group: -_confidence(group.identity)),
    "size": ("Motifs in the group", lambda group: -len(group.members)),
}


@dataclass(frozen=True)
class RunFilter:
    """Which groups a report lists, and in what order. `confidence` is the least, in per cent."""

    sort: str = "finder"
    reverse: bool = False
    text: str = ""
    verdict: str = ""
    confidence: int = 0

    @classmethod
    def from_query(cls, parameters: Mapping[str, Any]) -> Self:
        sort, verdict, least = (parameters.get(key, "") for key in ("sort", "verdict", "confidence"))
        return cls(
            sort=sort if sort in RUN_ORDERS else "finder",
            reverse=bool(parameters.get("reverse")),
            text=parameters.get("q", "").strip(),
            verdict=verdict if verdict in VERDICTS else "",
            confidence=int(least) if least.isdecimal() and len(least) < 4 else 0,
        )

    @property
    def is_filtered(self) -> bool:
        return bool(self.text or self.verdict or self.confidence)

    def apply(self, report: RunReport) -> tuple[list[RunGroup], list[RunGroup]]:
        """The groups to show, and those to fold away after them. Nothing that was asked for is folded."""
        admitted = filter(self._admits, report.groups)
        listed = sorted(admitted, key=RUN_ORDERS[self.sort][1], reverse=self.reverse)
        shown = [group for group in listed if not _is_folded(group)]
        if self.is_filtered or not shown:
            return listed, []
        return shown, [group for group in listed if _is_folded(group)]

    def _admits(self, group: RunGroup) -> bool:
        return (
            self.verdict in ("", group.identity.verdict, group.standing)
            and (not self.confidence or 100 * _confidence(group.identity) >= self.confidence)
            and (not self.text or any(mentions(self.text, *_labels(member)) for member in group.members))
        )


def _is_folded(group: RunGroup) -> bool:
    """Finders report these in plenty, and they are seldom what was looked for."""
    return group.standing in ("repeat", "uninformative", "noise")


def _labels(member: RunMotif) -> list[str]:
    identity = member.identity
    named = [identity.factors, *(site.description for site in identity.sites)] if is_named(identity) else []
    return [member.motif.id, member.motif.name, identity.label, *named]
