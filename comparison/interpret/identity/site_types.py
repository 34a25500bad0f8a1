"""Kinds of binding site: groups of bundled motifs that recognise much the same words.

`data/site_types.tsv` (model-labelled) names the common kinds, and `scripts/fit_site_types.py` sorts every
bundled DNA motif into `data/site_members.json`.
"""

import json
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from comparison.motif import Motif

DATA = files("comparison.interpret.identity") / "data"


@dataclass(frozen=True)
class SiteType:
    """A kind of binding site, with the ids of its `members` among the bundled motifs, most typical first.

    A textbook kind `is_named`; the others are called after their leading factors. `binders` are the genes
    taken to bind it themselves: its other members probably borrow the site of a partner. `parts` are the
    slugs of the two sites that make up a composite one.
    """

    slug: str
    label: str
    description: str
    aliases: tuple[str, ...]
    members: tuple[str, ...]
    binders: frozenset[str]
    is_named: bool
    parts: tuple[str, ...] = ()


def site_types() -> dict[str, SiteType]:
    """Every kind of site by its slug, the textbook kinds first."""
    return _load()[0]


def site_type_of(motif: Motif) -> SiteType | None:
    """The kind of a bundled motif, or of a copy of one. Any other motif has none.

    >>> from comparison.database import Database
    >>> site_type_of(Database.bundled("jaspar2026-vertebrates")["MA0139.2"]).label
    'CTCF site'
    """
    consensus, site_type = _load()[1].get(motif.id, ("", None))
    return site_type if site_type and consensus == motif.consensus else None


@cache
def _load() -> tuple[dict[str, SiteType], dict[str, tuple[str, SiteType]]]:
    records: list[dict[str, Any]] = json.loads((DATA / "site_members.json").read_text(encoding="utf-8"))
    by_slug: dict[str, SiteType] = {}
    by_motif: dict[str, tuple[str, SiteType]] = {}
    for record in records:
        site_type = by_slug[record["slug"]] = SiteType(
            slug=record["slug"],
            label=record["label"],
            description=record["description"],
            aliases=tuple(record.get("aliases", ())),
            members=tuple(record["members"]),
            binders=frozenset(record["binders"]),
            is_named="aliases" in record,
            parts=tuple(record.get("parts", ())),
        )
        by_motif |= {id: (consensus, site_type) for id, consensus in record["members"].items()}
    return by_slug, by_motif
