"""Site types: the answers that identification can give, under each organism's own names.

Three model-labelled tables in `data/` name them. `site_types.tsv` has the sites that bundled motifs show, and
`scripts/fit_site_types.py` sorts those motifs into `site_members.json`. `elements.tsv` has the elements that
are no factor's site, and the textbook sites that no bundled motif shows. `kinase_sites.tsv` has the kinases'.
"""

import csv
import json
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

from comparison.alphabet import DNA, RNA, Alphabet, Floats
from comparison.io.codes import shares
from comparison.library import BACTERIAL_ELEMENTS, BACTERIAL_SITES, human_genes
from comparison.motif import Motif
from comparison.reading import parse_motifs

DATA = files("comparison.interpret.identity") / "data"
_PATTERN_PREFIX = "pattern:"

Row = dict[str, str]


@dataclass(frozen=True)
class SiteType:
    """A group of motifs that recognise much the same words, or an element such as the poly(A) signal.

    Attributes
    ----------
    slug
        Its key, as in the address /site-types/ap-1/. It is empty for a kinase's site, which has no page.
    label, description, aliases
        Its name, a phrase that says what binds it or what it does, and its other names.
    members
        The ids of its bundled motifs, the most typical first. An element has none.
    binders
        The genes taken to bind it themselves. Its other members probably show the site of a partner.
    is_named
        Whether a table names it. The other types are called after their leading factors.
    parts
        The slugs of the two sites that make up a composite one.
    organisms
        The groups of organisms in which it has this name.
    patterns
        Its consensus strings, the best known first.
    molecule
        "dna", "rna", "protein", or "both" for an RNA element that is often written as DNA.
    is_element
        Whether it is no factor's binding site.
    is_stranded
        Whether it works only in the direction in which it is written.
    is_artefact
        Whether it comes from the assay, as Tn5's bias does.
    source
        What an element's pattern was checked against, or "recalled".
    """

    slug: str
    label: str
    description: str
    aliases: tuple[str, ...]
    members: tuple[str, ...]
    binders: frozenset[str]
    is_named: bool
    parts: tuple[str, ...] = ()
    organisms: tuple[str, ...] = ()
    patterns: tuple[str, ...] = ()
    molecule: str = "dna"
    is_element: bool = False
    is_stranded: bool = False
    is_artefact: bool = False
    source: str = ""


def site_types() -> dict[str, SiteType]:
    """Give every site type by its slug: the named ones, then the elements, then the rest."""
    return _load().by_slug


def site_type_named(slug: str) -> SiteType | None:
    """Find the site type with this slug, or the one that took in an earlier release's type of that slug.

    >>> site_type_named("rfx4").slug
    'x-box'
    """
    return _load().by_slug.get(slug) or _load().by_former_slug.get(slug)


def site_type_of(motif: Motif) -> SiteType | None:
    """Find the site type of a bundled motif, a copy of one, or a pattern. Any other motif has none.

    >>> from comparison.database import Database
    >>> site_type_of(Database.bundled("jaspar2026-vertebrates")["MA0139.2"]).label
    'CTCF site'
    """
    if is_pattern(motif):
        return site_type_named(motif.id.removeprefix(_PATTERN_PREFIX).partition(".")[0])
    consensus, site_type = _load().by_motif.get(motif.id, ("", None))
    return site_type if site_type and consensus == motif.consensus else None


def site_type_of_factor(motif: Motif) -> SiteType | None:
    """Find the site type of an installed motif from its gene: an RNA-binding protein, a kinase, or a
    bacterial regulator."""
    if not motif.genes:
        return None
    if motif.alphabet.is_double_stranded:
        return _of_gene("bacterial", motif.genes[0], "") if motif.tf_class == BACTERIAL_SITES else None
    return _of_gene(motif.alphabet.name, motif.genes[0], motif.tf_class)


def is_pattern(motif: Motif) -> bool:
    """Say whether a motif was made from the tables, and is not a database's measured matrix."""
    return motif.id.startswith(_PATTERN_PREFIX) or motif.database == BACTERIAL_ELEMENTS


@cache
def pattern_motifs(organism: str, alphabet: Alphabet) -> tuple[Motif, ...]:
    """Make a small matrix of each pattern that a query of this organism and alphabet could be.

    A position is shared equally among the letters that it allows. The bias of an assay has measured matrices
    too. Only a site that no bundled motif shows has `genes`: the others get theirs from their members.

    >>> [motif.consensus for motif in pattern_motifs("bacteria", RNA)][0]
    'AGGAGG'
    """
    molecules = {DNA: ("dna", "both"), RNA: ("rna", "both")}.get(alphabet, ())
    return tuple(
        motif
        for site_type in site_types().values()
        if organism in site_type.organisms and site_type.molecule in molecules
        for motif in patterns_of(site_type, organism, alphabet)
    )


def patterns_of(site_type: SiteType, organism: str = "", alphabet: Alphabet | None = None) -> list[Motif]:
    """Make the matrices of one site type's patterns, with the genes that bind it in this organism."""
    alphabet = alphabet or (RNA if site_type.molecule == "rna" else DNA)
    matrices = [shares(alphabet)[list(pattern.encode())] for pattern in site_type.patterns]
    if site_type.is_artefact:
        matrices = _assay_bias()[site_type.slug] + matrices
    genes = _load().element_genes.get((site_type.slug, organism), ())
    return [
        Motif.from_probabilities(
            f"{_PATTERN_PREFIX}{site_type.slug}.{number}", matrix, alphabet, name=site_type.label, genes=genes
        )
        for number, matrix in enumerate(matrices, 1)
    ]


def read_table(name: str) -> list[Row]:
    """Read the rows of one of the tables in `data/`."""
    with (DATA / name).open(encoding="utf-8") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def is_listed(entries: str, gene: str, family: str) -> bool:
    """Say whether a table's cell lists a gene. An entry is a symbol in capitals, with the shell's wildcards,
    or `@` and part of a class or family, with `_` for a space.

    >>> is_listed("PRKD[123] @Tyrosine", "PRKDC", "Serine/threonine kinases")
    False
    """
    return any(
        entry[1:].replace("_", " ") in family if entry[0] == "@" else fnmatchcase(gene.upper(), entry)
        for entry in entries.split()
    )


class _Tables(NamedTuple):
    by_slug: dict[str, SiteType]
    by_former_slug: dict[str, SiteType]
    by_motif: dict[str, tuple[str, SiteType]]
    element_genes: dict[tuple[str, str], tuple[str, ...]]


@cache
def _load() -> _Tables:
    fitted: list[dict[str, Any]] = json.loads((DATA / "site_members.json").read_text(encoding="utf-8"))
    by_slug = {row["slug"]: _from_row(row) for row in read_table("site_types.tsv")}
    element_genes: dict[tuple[str, str], tuple[str, ...]] = {}
    for row in read_table("elements.tsv"):
        genes = set()
        for entry in row["binders"].split():
            # A gene with no organism before it belongs to the row's first.
            organism, _, gene = entry.rpartition(":")
            key = row["slug"], organism or row["organisms"].split()[0]
            element_genes[key] = (*element_genes.get(key, ()), gene)
            genes.add(gene)
        by_slug[row["slug"]] = replace(
            _from_row(row),
            binders=frozenset(genes),
            molecule=row["molecule"],
            is_element=row["role"] != "site",
            is_stranded=row["strand"] == "given",
            is_artefact=row["role"] == "artefact",
            source=row["source"],
        )
    tables = _Tables(by_slug, {}, {}, element_genes)
    # A row that was just taken out of the table is still in the file while that is being refitted.
    for record in (each for each in fitted if each["slug"] in by_slug or "label" in each):
        site_type = by_slug[record["slug"]] = replace(
            by_slug.get(record["slug"]) or _unnamed(record),
            members=tuple(record["members"]),
            binders=frozenset(record["binders"]),
        )
        tables.by_former_slug.update(dict.fromkeys(record.get("former_slugs", ()), site_type))
        tables.by_motif.update({id: (consensus, site_type) for id, consensus in record["members"].items()})
    return tables


def _from_row(row: Row) -> SiteType:
    return SiteType(
        row["slug"],
        row["label"],
        row["description"],
        aliases=tuple(row["aliases"].split(",")),
        members=(),
        binders=frozenset(),
        is_named=True,
        parts=tuple(row.get("parts", "").split()),
        organisms=tuple(row["organisms"].split()),
        patterns=tuple(row["patterns"].split()),
    )


def _unnamed(record: dict[str, Any]) -> SiteType:
    return SiteType(
        record["slug"],
        record["label"],
        record["description"],
        aliases=(),
        members=(),
        binders=frozenset(),
        is_named=False,
        parts=tuple(record.get("parts", ())),
        organisms=tuple(record["organisms"]),
    )


@cache
def _assay_bias() -> dict[str, list[Floats]]:
    """The measured matrices of each artefact, by its slug."""
    matrices: dict[str, list[Floats]] = {}
    for motif in parse_motifs((DATA / "assay_bias.meme").read_text(encoding="utf-8")).motifs:
        matrices.setdefault(motif.name, []).append(motif.probabilities)
    return matrices


@lru_cache(maxsize=8192)
def _of_gene(molecule: str, gene: str, tf_class: str) -> SiteType | None:
    if molecule == "protein":
        return next((each for genes, each in _kinase_sites() if is_listed(genes, gene, tf_class)), None)
    for each in site_types().values():
        suits = "bacteria" in each.organisms if molecule == "bacterial" else each.molecule != "dna"
        if suits and gene.casefold() in map(str.casefold, each.binders):
            return each
    return None


@cache
def _kinase_sites() -> list[tuple[str, SiteType]]:
    return [
        (
            row["genes"],
            SiteType(
                "",
                row["label"],
                row["description"],
                aliases=(),
                members=(),
                binders=frozenset(gene for gene in human_genes() if is_listed(row["genes"], gene, "")),
                is_named=True,
                molecule="protein",
            ),
        )
        for row in read_table("kinase_sites.tsv")
    ]
