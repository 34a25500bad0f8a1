"""A stored query's answer, set beside the matches that bear on it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from comparison.interpret.evidence import first_match_caution
from comparison.interpret.identity import Identity, Site
from comparison.wording import significance
from motifweb.figures import Alignment, Mark
from motifweb.results.answers import is_drawn, marks, site_alignment
from motifweb.results.hits import Hit
from motifweb.results.search import Query


@dataclass(frozen=True)
class DrawnSite:
    """A site of the answer, drawn against a known motif. `hit` is that motif's place in the list, if any."""

    site: Site
    alignment: Alignment
    hit: Hit | None


class Evidence:
    """What a page and its downloads show of a query that has an answer."""

    def __init__(self, query: Query, identity: Identity) -> None:
        self.query = query
        self.identity = identity
        self.marks: list[Mark] = marks(identity)

    @cached_property
    def drawn(self) -> list[DrawnSite]:
        """The sites to draw under the query: those that the answer names, or else a near one."""
        sites = enumerate(self.identity.sites)
        return [self._draw(number, site) for number, site in sites if is_drawn(self.identity, site)]

    @property
    def alignments(self) -> list[Alignment]:
        return [each.alignment for each in self.drawn]

    @property
    def caution(self) -> str:
        """One sentence, if the first match does not bear out the answer."""
        if not self.query.matches or self.query.search.result.format_version < 3:
            return ""
        first = self.query.matches[0]
        e_value = first.e_value if first.adjusted_e_value is None else first.adjusted_e_value
        return first_match_caution(self.identity, first.name[:80], bool(first.record.site_mask), e_value)

    @property
    def site_type_count(self) -> int:
        """How many of the matches are of a site type that the answer names."""
        return int(np.count_nonzero(self.query.matches.column("site_mask")))

    def labels_of(self, hit: Hit) -> list[str]:
        """List the names of the answer's sites whose site type the hit has."""
        sites = enumerate(self.identity.sites)
        return list(dict.fromkeys(site.label for i, site in sites if hit.record.site_mask >> i & 1))

    def _draw(self, number: int, site: Site) -> DrawnSite:
        query, alignment = self.query, site_alignment(self.query.motif, site)
        if site.consensus:
            named = replace(alignment, target_label=site.label, target_note="published consensus")
            return DrawnSite(site, named, None)
        target = query.record["identity"]["sites"][number]["candidates"][0]["target"]
        hit = next(iter(query.hits.at(np.flatnonzero(query.hits.table["target"] == target))), None)
        values = (hit.p_value, hit.e_value) if hit else query.record.get("unlisted", {}).get(str(target))
        return DrawnSite(site, replace(alignment, target_note=e_statement(*values) if values else ""), hit)


def e_statement(p_value: float, e_value: float) -> str:
    """Write "E = 0.01" or, where the P value is at its floor, "E < 1e-297"."""
    return f"E = {significance(e_value, p_value)}".replace("= <", "<")
