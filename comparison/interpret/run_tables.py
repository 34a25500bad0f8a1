"""The columns of a report's three tables, and the making of one row of each. docs/reports.md lists them."""

from collections.abc import Sequence
from typing import Any

from comparison.interpret.findings import Finding, Presence, RunMotif
from comparison.interpret.identity import Identity
from comparison.interpret.statuses import COUNTED, is_named
from comparison.motif import Discovery, Motif
from comparison.wording import power_of_ten

Row = dict[str, Any]

MOTIF_COLUMNS = (
    *("motif_id", "verdict", "label", "confidence", "factors", "group"),
    *("best_match_id", "best_match_name", "e_value", "jaccard"),
    *("finder_e_value", "finder_p_value", "finder_sites", "finder_target_share"),
    *("warning", "grade", "motif_name"),
    *("status", "run", "finding", "parent_id", "finder_q_value", "listed_factors"),
)
_FINDER_COLUMNS = (
    "finder_e_value",
    "finder_p_value",
    "finder_q_value",
    "finder_sites",
    "finder_target_share",
)
SITE_COLUMNS = (
    *("finding", "status", "label", "site_type", "confidence", "grade", "factors", "motif_id"),
    *("known_id", "known_name", "known_e_value", "strongest_id", *_FINDER_COLUMNS),
    *("motifs", "fragments", "groups", "runs", "listed_factors"),
)


def run_columns(runs: Sequence[str]) -> list[str]:
    """Return the columns of the table of findings against these runs."""
    each_run = [f"{run}: {name}" for run in runs for name in ("presence", "motif_id", *_FINDER_COLUMNS)]
    return ["finding", "status", "label", "sharing", "runs", *each_run]


def motif_row(each: RunMotif, finding: int | None, parent: RunMotif | None) -> Row:
    """Make a motif's row. `finding` is the number of the finding that it belongs to, if any."""
    identity, best = each.identity, each.best
    e_value, p_value, q_value, sites, share = _finder_cells(each.motif)
    cells = (
        *(
            each.motif.id,
            identity.verdict,
            identity.label,
            _confidence(identity),
            identity.factors,
            each.group,
        ),
        *((best.target.id, best.target.display_name, best.e_value, best.jaccard) if best else [None] * 4),
        *(e_value, p_value, sites, share, " ".join(each.warnings), identity.grade, each.motif.name),
        *(each.status, each.motif.run, finding, parent and parent.motif.id, q_value, identity.listed_factors),
    )
    return dict(zip(MOTIF_COLUMNS, cells, strict=True))


def site_row(site: Finding) -> Row:
    """Make a finding's row. A composite has both of its parts in each cell but `known_e_value`."""
    identity = site.identity
    named: list[Any] = [None] * 4
    known: list[Any] = [None] * 3
    if is_named(identity):
        types = " + ".join(each.site_type for each in identity.sites)
        named = [types, _confidence(identity), identity.grade, identity.factors]
        matches = [each.best.motif for each in identity.sites]
        ids, names = " + ".join(m.id for m in matches), " + ".join(m.display_name for m in matches)
        known = [ids, names, site.lead.site_e_values[0]]
    runs = dict.fromkeys(each.motif.run for each in site.motifs if each.status in COUNTED)
    cells = (
        *(site.number, site.lead.status, site.label, *named, site.lead.motif.id, *known),
        *(site.strongest.motif.id, *_finder_cells(site.strongest.motif)),
        *(
            len(site.motifs),
            len(site.fragments),
            ",".join(str(g.number) for g in site.groups),
            "; ".join(runs),
            identity.listed_factors if is_named(identity) else None,
        ),
    )
    return dict(zip(SITE_COLUMNS, cells, strict=True))


def run_row(site: Finding, presence: Sequence[Presence]) -> Row:
    """Make a finding's row in the table of runs."""
    found = [each.run for each in presence if each.is_found]
    cells = [site.number, site.lead.status, site.label, "shared" if len(found) > 1 else "specific"]
    cells.append("; ".join(found))
    for each in presence:
        if each.motif is None:
            cells += ["absent", *[None] * (1 + len(_FINDER_COLUMNS))]
        else:
            motif = each.motif.motif
            cells += ["found" if each.is_found else "weak", motif.id, *_finder_cells(motif)]
    return dict(zip(run_columns([each.run for each in presence]), cells, strict=True))


def _confidence(identity: Identity) -> Any:
    return None if identity.confidence is None else round(identity.confidence, 4)


def _finder_cells(motif: Motif) -> tuple[Any, ...]:
    """The cells of `_FINDER_COLUMNS`. Significance is text, as it may be too small for a float."""
    said = motif.discovery or Discovery()
    logs = (said.log10_e_value, said.log10_p_value, said.log10_q_value)
    sites = said.sites if said.sites is None or said.sites % 1 else int(said.sites)
    return (*(None if value is None else power_of_ten(value, 4) for value in logs), sites, said.target_share)
