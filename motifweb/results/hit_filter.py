"""Sort, filter and group a query's hits as a page's URL asks. This loads none of their motifs."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from comparison.library import families_in
from motifweb.results.hits import Hit, Hits, Indexes
from motifweb.results.records import KindRecord

NO_FAMILY = "No family given"


class Order(NamedTuple):
    """A way to sort. `key` gives a number for each hit, and the least comes first."""

    title: str
    key: Callable[[Hits], np.ndarray]
    # Whether the key puts large values first.
    descends: bool = False


def _places(keys: Sequence[Any]) -> np.ndarray:
    """Replace each key by its rank among the distinct keys, so that NumPy can sort by it."""
    places = {key: place for place, key in enumerate(sorted(set(keys)))}
    return np.array([places[key] for key in keys], dtype=np.intp)


def _by_annotation(key: Callable[[KindRecord], Any]) -> Callable[[Hits], np.ndarray]:
    """Make a sort key for hits from a key for their annotations."""
    return lambda hits: _places([key(annotation) for annotation in hits.annotations])[hits.annotation_numbers]


def _combined_ranks(hits: Hits) -> np.ndarray:
    ranks = hits.table["combined_rank"]
    return np.where(ranks > 0, ranks, np.arange(1, len(hits) + 1))


ORDERS = {
    "rank": Order("rank", lambda hits: np.arange(len(hits))),
    "combined": Order("combined ranking", _combined_ranks),
    "name": Order("name", lambda hits: _places([name.casefold() for name in hits.names])),
    "family": Order(
        "family",
        _by_annotation(lambda annotation: (not _families(annotation), _heading(annotation).casefold())),
    ),
    "database": Order("database", _by_annotation(lambda annotation: annotation["database"])),
    "e_value": Order("E value", lambda hits: hits.table["e_value"]),
    "adjusted": Order(
        "adjusted E value", lambda hits: np.nan_to_num(hits.column("adjusted_e_value"), nan=np.inf)
    ),
    "q_value": Order("q value", lambda hits: hits.table["q_value"]),
    "p_value": Order("P value", lambda hits: hits.table["p_value"]),
    "jaccard": Order("Jaccard", lambda hits: np.nan_to_num(-hits.table["jaccard"], nan=1), descends=True),
    "overlap": Order("overlap", lambda hits: -hits.placed("overlap"), descends=True),
    "offset": Order("offset", lambda hits: hits.placed("offset")),
    "orientation": Order("strand", lambda hits: (hits.placed("orientation") == "-").astype(int)),
}


@dataclass(frozen=True)
class HitFilter:
    """Which hits a page lists, and in what order."""

    sort: str = "rank"
    reverse: bool = False
    text: str = ""
    database: str = ""
    family: str = ""
    group: bool = False
    same_site_type: bool = False

    @classmethod
    def from_query(cls, parameters: Mapping[str, Any]) -> Self:
        """Read the filter from a URL's parameters. An unknown order falls back to the rank."""
        sort = parameters.get("sort")
        return cls(
            sort=sort if sort in ORDERS else "rank",
            reverse=bool(parameters.get("reverse")),
            text=parameters.get("q", "").strip(),
            database=parameters.get("database", ""),
            family=parameters.get("family", ""),
            group=bool(parameters.get("group")),
            same_site_type=bool(parameters.get("same")),
        )

    @property
    def is_filtered(self) -> bool:
        return bool(self.text or self.database or self.family or self.same_site_type)

    @property
    def direction(self) -> str:
        return "descending" if ORDERS[self.sort].descends != self.reverse else "ascending"

    def apply(self, hits: Hits) -> list[Hit]:
        """Load the hits that pass, in order."""
        return hits.at(self.indexes(hits)) if hits else []

    def indexes(self, hits: Hits) -> Indexes:
        """Give the indexes of the hits that pass, in order. Families follow their first members."""
        listed = self._admitted(hits)
        keys = ORDERS[self.sort].key(hits)[listed]
        listed = listed[np.argsort(-keys if self.reverse else keys, kind="stable")]
        if self.group:
            _, firsts, groups = np.unique(
                _by_annotation(_heading)(hits)[listed], return_index=True, return_inverse=True
            )
            listed = listed[np.argsort(firsts[groups], kind="stable")]
        return listed

    def _admitted(self, hits: Hits) -> Indexes:
        fits = [
            self.database in ("", annotation["database"])
            and self.family in ("", _heading(annotation), *_families(annotation))
            for annotation in hits.annotations
        ]
        admitted = np.array(fits, dtype=bool)[hits.annotation_numbers]
        if self.same_site_type:
            admitted &= hits.column("site_mask") != 0
        if words := dict.fromkeys(self.text.casefold().split()):
            annotations = [
                f"{annotation['family']} {annotation['tf_class']} {annotation['species']}"
                for annotation in hits.annotations
            ]
            labels = zip(hits.names, hits.aliases, hits.annotation_numbers.tolist(), strict=True)
            described = [
                f"{name} {alias} {annotations[annotation]}".casefold() for name, alias, annotation in labels
            ]
            listed = np.flatnonzero(admitted).tolist()
            for word in words:
                listed = [index for index in listed if word in described[index]]
            return np.array(listed, dtype=np.intp)
        return np.flatnonzero(admitted)


def family_of(hit: Hit) -> str:
    """Give the heading that the hit is listed under. A dimer's names both of its families."""
    return "::".join(hit.families) or NO_FAMILY


def family_sizes(hits: Hits, listed: Indexes) -> dict[str, int]:
    """Count the listed hits under each heading."""
    sizes: dict[str, int] = {}
    counts = np.bincount(hits.annotation_numbers[listed], minlength=len(hits.annotations)).tolist()
    for annotation, count in zip(hits.annotations, counts, strict=True):
        sizes[_heading(annotation)] = sizes.get(_heading(annotation), 0) + count
    return sizes


def family_counts(hits: Hits) -> dict[str, int]:
    """Count the hits of each family. A dimer counts for both its partners.

    Hits without a family are counted too, unless they are all there is.
    """
    found: Counter[str] = Counter()
    for number, count in enumerate(np.bincount(hits.annotation_numbers).tolist()):
        found.update(dict.fromkeys(_families(hits.annotations[number]) or (NO_FAMILY,), count))
    return {} if (+found).keys() == {NO_FAMILY} else dict(+found)


def mentions(text: str, *labels: str) -> bool:
    """Tell whether every word of the text occurs in some label, ignoring case."""
    described = " ".join(labels).casefold()
    return all(word in described for word in text.casefold().split())


def _families(annotation: KindRecord) -> tuple[str, ...]:
    return families_in(annotation["family"] or annotation["tf_class"])


def _heading(annotation: KindRecord) -> str:
    return "::".join(_families(annotation)) or NO_FAMILY
