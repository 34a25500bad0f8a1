"""A stored query's answer, set beside the matches that bear on it."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from django.urls import reverse

from comparison.interpret.evidence import first_match_caution
from comparison.interpret.identity import Identity, Site
from comparison.wording import significance
from motifweb.figures import Alignment, Mark
from motifweb.results.answers import is_drawn, marks, site_alignment
from motifweb.results.hits import Hit
from motifweb.results.search import Query


class Evidence:
    """What a page and its downloads show of a query that has an answer."""

    def __init__(self, query: Query, identity: Identity) -> None:
        self.query = query
        self.identity = identity
        self.marks: list[Mark] = marks(identity)

    @cached_property
    def alignments(self) -> list[Alignment]:
        """The query against a known motif for each site that the answer names, or for a near one."""
        sites = enumerate(self.identity.sites)
        return [self._alignment(number, site) for number, site in sites if is_drawn(self.identity, site)]

    @property
    def factors_shown(self) -> int:
        """How many of each site's factors a page lists. A composite has less room for each of its two."""
        return 4 if len(self.identity.sites) > 1 else 6

    @property
    def caution(self) -> str:
        """One sentence, if the first match does not bear out the answer."""
        if not self.query.matches or self.query.search.result.format_version < 3:
            return ""
        first = self.query.matches[0]
        e_value = first.e_value if first.adjusted_e_value is None else first.adjusted_e_value
        agreeing = np.flatnonzero(self.query.matches.column("site_mask")).tolist()
        return first_match_caution(
            self.identity, first.name[:80], e_value, agreeing[0] + 1 if agreeing else None
        )

    @property
    def site_type_count(self) -> int:
        """How many of the matches are of a site type that the answer names."""
        return int(np.count_nonzero(self.query.matches.column("site_mask")))

    def labels_of(self, hit: Hit) -> list[str]:
        """List the names of the answer's sites whose site type the hit has."""
        sites = enumerate(self.identity.sites)
        return list(dict.fromkeys(site.label for i, site in sites if hit.record.site_mask >> i & 1))

    def _alignment(self, number: int, site: Site) -> Alignment:
        """Align the query with a site's known motif, noting its E value and linking to its match if any."""
        query, alignment = self.query, site_alignment(self.query.motif, site)
        if site.consensus:
            return replace(alignment, target_label=site.label, target_note="consensus sequence")
        stored = query.record["identity"]["sites"][number]["candidates"]
        target = stored[site.candidates.index(site.best)]["target"]
        for hit in query.hits.at(np.flatnonzero(query.hits.table["target"] == target)):
            url = reverse("match", args=[query.search.result.id, query.number, hit.rank])
            return replace(alignment, target_note=e_statement(hit.p_value, hit.e_value), target_url=url)
        values = query.record.get("unlisted", {}).get(str(target))
        return replace(alignment, target_note=e_statement(*values)) if values else alignment


def e_statement(p_value: float, e_value: float) -> str:
    """Write "E = 0.01" or, where the P value is at its floor, "E < 1e-297"."""
    return f"E = {significance(e_value, p_value)}".replace("= <", "<")
