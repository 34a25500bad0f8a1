"""Sort, filter and group a query's hits as a page's URL asks."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from motifweb.results.search import Hit

NO_FAMILY = "No family given"


class Order(NamedTuple):
    title: str
    key: Callable[[Hit], Any]
    # Whether the key puts large values first.
    descends: bool = False


ORDERS = {
    "rank": Order("Rank", lambda hit: hit.rank),
    "combined": Order("Likeliest factor", lambda hit: hit.combined_rank),
    "name": Order("Name", lambda hit: hit.name.casefold()),
    "family": Order("Family", lambda hit: (not hit.family, family_of(hit).casefold())),
    "database": Order("Database", lambda hit: hit.target.database),
    "e_value": Order("E value", lambda hit: hit.e_value),
    "q_value": Order("q value", lambda hit: hit.q_value),
    "p_value": Order("P value", lambda hit: hit.p_value),
    "jaccard": Order("Jaccard", lambda hit: 1 if hit.jaccard is None else -hit.jaccard, descends=True),
    "overlap": Order("Overlap", lambda hit: -hit.overlap, descends=True),
    "offset": Order("Offset", lambda hit: hit.offset),
    "orientation": Order("Strand", lambda hit: hit.orientation),
}


@dataclass(frozen=True)
class Listing:
    sort: str = "rank"
    reverse: bool = False
    text: str = ""
    database: str = ""
    family: str = ""
    group: bool = False

    @classmethod
    def from_query(cls, parameters: Mapping[str, Any]) -> Self:
        sort = parameters.get("sort")
        return cls(
            sort=sort if sort in ORDERS else "rank",
            reverse=bool(parameters.get("reverse")),
            text=parameters.get("q", "").strip(),
            database=parameters.get("database", ""),
            family=parameters.get("family", ""),
            group=bool(parameters.get("group")),
        )

    @property
    def is_filtered(self) -> bool:
        return bool(self.text or self.database or self.family)

    @property
    def direction(self) -> str:
        return "descending" if ORDERS[self.sort].descends != self.reverse else "ascending"

    def apply(self, hits: Sequence[Hit]) -> list[Hit]:
        """Groups come in the order of their first members."""
        listed = sorted(filter(self._admits, hits), key=ORDERS[self.sort].key, reverse=self.reverse)
        if self.group:
            places = {family: place for place, family in enumerate(family_sizes(listed))}
            listed.sort(key=lambda hit: places[family_of(hit)])
        return listed

    def _admits(self, hit: Hit) -> bool:
        target = hit.target
        return (
            self.database in ("", target.database)
            and self.family in ("", family_of(hit), *hit.families)
            and mentions(self.text, target.id, target.name, target.family, target.tf_class, target.species)
        )


def family_of(hit: Hit) -> str:
    """The group that it is listed in. Dimers have their own."""
    return "::".join(hit.families) or NO_FAMILY


def family_sizes(hits: Sequence[Hit]) -> dict[str, int]:
    return dict(Counter(map(family_of, hits)))


class Family(NamedTuple):
    name: str
    size: int
    best: Hit


def families_among(hits: Sequence[Hit]) -> list[Family]:
    """In the hits' order, each with its most significant member. A dimer counts for both its partners.

    Hits of no family are listed too, lest a weaker one seem to lead; but not if they are all there is.
    """
    members: dict[str, list[Hit]] = {}
    for hit in hits:
        for name in hit.families or (NO_FAMILY,):
            members.setdefault(name, []).append(hit)
    if members.keys() == {NO_FAMILY}:
        return []
    return [Family(name, len(own), min(own, key=lambda hit: hit.p_value)) for name, own in members.items()]


def mentions(text: str, *labels: str) -> bool:
    """Whether every word of the text occurs in some label, in any case."""
    described = " ".join(labels).casefold()
    return all(word in described for word in text.casefold().split())
