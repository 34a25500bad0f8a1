"""Sort the bundled DNA motifs into site types, and write site_members.json.

Run `python -m scripts.fit_site_types`, and then `python -m scripts.fit_identity`. A motif can join only the
types of its own organism, and takes the first of these steps that applies.

1. The table's `always` column names its id or gene.
2. It is a dimer whose factors no row lists together. It becomes a composite of their site types.
3. It fits a type's pattern well. A type that lists its factor has a lower bar, and is preferred.
4. It is like a motif of step 1 or 3: very like, unless its factor is listed.
5. Its factor is listed, and it fits a pattern at least loosely, as a half-site or a longer form does.
6. The rest are clustered, and each cluster is called after its best-studied factors.

Only JASPAR CORE and HOCOMOCO shape the types. The other collections join them where they fit. Every slug of
the file that is replaced goes on working: it leads to the type that now has its most typical motif.
"""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

from comparison import Database, Motif, parse_motifs
from comparison.alphabet import Floats
from comparison.interpret.identity.site_types import DATA, Row, is_listed, read_table
from comparison.interpret.identity.targets import Profiles, describe_family, genes_of, paper_count
from comparison.library import bundled_catalogue

MEMBERS = Path(str(DATA / "site_members.json"))
# Least cosines, and what a listed binder's type gains over another.
FITS_PATTERN = 0.7
FITS_LOOSELY = 0.65
VARIES = 0.78
BORROWS = 0.88
CLUSTERS = 0.82
CLUSTERS_WITH_OWN_FACTOR = 0.62
LISTED_BONUS = 0.3
# A shorter motif or pattern resembles some other site by chance.
SHORTEST_BORROWER, SHORTEST_LENDER = 7, 6
ORGANISMS = ("vertebrates", "insects", "nematodes", "urochordates", "plants", "fungi")
IN_VITRO = re.compile(r"(?i)SELEX|PBM|DAP-seq|SMiLE|hybrid|B1H")
PROMOTER = {"POL003.1": "gc-box", "POL004.1": "ccaat-box", "POL012.1": "tata-box"}


@dataclass
class Draft:
    """A site type while its members are gathered. It has a `row` if the table names it."""

    organisms: list[str]
    row: Row | None = None
    members: list[Motif] = field(default_factory=list)
    founders: tuple[Motif, ...] = ()
    parts: tuple["Draft", ...] = ()
    slug: str = ""

    def lists(self, gene: str, motif: Motif, column: str = "binders") -> bool:
        """A dimer's class and family do not count, since they mix those of two factors."""
        family = f"{motif.tf_class} {motif.family}"
        if len(motif.genes) > 1 and "::" in motif.tf_class:
            family = ""
        return bool(self.row and is_listed(self.row[column], gene, family))

    def lists_all(self, motif: Motif, column: str = "binders") -> bool:
        return all(self.lists(gene, motif, column) for gene in genes_of(motif))

    def claims(self, motif: Motif) -> bool:
        return bool(self.row) and (self.lists(motif.id, motif, "always") or self.lists_all(motif, "always"))

    def admits(self, motif: Motif) -> bool:
        """A label that spells out a word, as "E-box (CACGTG)" does, takes only motifs that read so."""
        word = re.search(r"\b([ACGT]{5,})\b", self.row["label"]) if self.row else None
        return not word or word[1] in motif.consensus or word[1] in motif.reverse_complement().consensus


def cosines(queries: Sequence[Motif], targets: Sequence[Motif]) -> Floats:
    profiles = Profiles(targets)
    return np.array([profiles.place(query.probabilities, 2).cosine for query in queries])


def may_borrow(motif: Motif, lender: Motif, cosine: float) -> bool:
    """Say whether a motif is so like another that it shows the same site, whichever its factor."""
    return cosine >= BORROWS and motif.width >= SHORTEST_BORROWER and lender.width >= SHORTEST_LENDER


def is_binder(draft: Draft, gene: str, motif: Motif, drafts: list[Draft]) -> bool:
    """Say whether this is a member gene's own site: the table says so, or else it lists no other for the gene
    and the motif was measured in vitro. Only in a cell can a factor show the site of a partner."""
    if not draft.row or draft.lists(gene, motif) or draft.lists(gene, motif, "always"):
        return True
    if any(other.lists(gene, motif) for other in drafts if other.organisms[:1] == draft.organisms[:1]):
        return False
    assays = bundled_catalogue().evidence(motif).assays
    return len(motif.genes) == 1 and any(IN_VITRO.search(assay) for assay in assays)


def join_claimed(motifs: list[Motif], drafts: list[Draft]) -> list[Motif]:
    """Step 1. Each step returns the motifs that it leaves over."""
    left: list[Motif] = []
    for motif in motifs:
        draft = next((draft for draft in drafts if draft.claims(motif)), None)
        (draft.members if draft else left).append(motif)
    return left


def join_by_pattern(motifs: list[Motif], drafts: list[Draft], least: float) -> list[Motif]:
    """Steps 3 and 5. `least` is the cosine that a listed binder needs."""
    patterns = [
        (draft, parse_motifs(text).motifs[0])
        for draft in drafts
        if draft.row
        for text in draft.row["patterns"].split()
    ]
    left: list[Motif] = []
    for motif, fits in zip(motifs, cosines(motifs, [pattern for _, pattern in patterns]), strict=True):
        merits = {}
        for i in np.flatnonzero(fits >= least).tolist():
            draft, pattern = patterns[i]
            listed = draft.lists_all(motif)
            if (listed or may_borrow(motif, pattern, fits[i])) and draft.admits(motif):
                merits[i] = fits[i] + LISTED_BONUS * listed
        (patterns[max(merits, key=merits.__getitem__)][0].members if merits else left).append(motif)
    return left


def join_by_likeness(motifs: list[Motif], drafts: list[Draft]) -> list[Motif]:
    """Step 4."""
    members = [(draft, member) for draft in drafts for member in draft.members]
    if not members or not motifs:
        return motifs
    left: list[Motif] = []
    for motif, fits in zip(motifs, cosines(motifs, [member for _, member in members]), strict=True):
        near = ((*members[i], fits[i]) for i in np.argsort(-fits, kind="stable") if fits[i] >= VARIES)
        homes = (d for d, member, fit in near if d.lists_all(motif) or may_borrow(motif, member, fit))
        draft = next((home for home in homes if home.admits(motif)), None)
        (draft.members if draft else left).append(motif)
    return left


def clustered(motifs: list[Motif], organisms: list[str]) -> list[Draft]:
    """Step 6. Two motifs of one factor need be less alike, since one is often a trimmed form of the other."""
    if len(motifs) < 2:
        return [Draft(organisms, None, [motif], (motif,)) for motif in motifs]
    fits = cosines(motifs, motifs)
    fits = np.maximum(fits, fits.T)
    genes = np.array(["::".join(genes_of(motif)) for motif in motifs])
    fits[(genes[:, None] == genes) & (fits >= CLUSTERS_WITH_OWN_FACTOR)] = 1
    tree = linkage(squareform(1 - fits, checks=False), "average")
    clusters = defaultdict(list)
    for motif, number in zip(motifs, fcluster(tree, 1 - CLUSTERS, "distance"), strict=True):
        clusters[number].append(motif)
    return [Draft(organisms, None, members, tuple(members)) for members in clusters.values()]


def composites(dimers: list[Motif], drafts: list[Draft], organism: str) -> list[Draft]:
    """Step 2. A factor's part is that one of its own site types which the dimer holds best."""
    singles = [(draft, each) for draft in drafts for each in draft.members if len(each.genes) == 1]
    pairs: dict[tuple[int, ...], Draft] = {}
    for dimer, fits in zip(dimers, cosines(dimers, [each for _, each in singles]), strict=True):
        order = [singles[i][0] for i in np.argsort(-fits, kind="stable")]
        own = {
            gene: {id(draft) for draft, each in singles if each.genes == (gene,) and draft.lists(gene, each)}
            for gene in dimer.genes
        }
        parts = [next(draft for draft in order if id(draft) in own[gene]) for gene in dimer.genes]
        parts.sort(key=lambda draft: draft.slug)
        pair = pairs.setdefault(tuple(map(id, parts)), Draft([organism], parts=tuple(parts)))
        pair.members.append(dimer)
    return list(pairs.values())


def sort_into(drafts: list[Draft], motifs: list[Motif], organism: str) -> None:
    own = [draft for draft in drafts if organism in draft.organisms]
    motifs = join_claimed(motifs, own)
    dimers = [m for m in motifs if len(m.genes) > 1 and not any(draft.lists_all(m) for draft in own)]
    left = join_by_pattern([motif for motif in motifs if motif not in dimers], own, FITS_PATTERN)
    left = join_by_pattern(join_by_likeness(left, own), own, FITS_LOOSELY)
    drafts += [*(composites(dimers, own, organism) if dimers else ()), *clustered(left, [organism])]


def name_of(draft: Draft) -> dict[str, Any]:
    """Name a type that the table does not: after its parts, or else after its leading factors."""
    if draft.parts:
        first, second = (re.sub(r" \(.*", "", part.row["label"]) for part in draft.parts if part.row)
        slugs = [part.slug for part in draft.parts]
        label = f"{first.removesuffix(' site')} + {second}"
        description = "two sites that overlap or touch, bound by a pair of factors"
        return {"slug": "-and-".join(slugs), "label": label, "description": description, "parts": slugs}
    counts = Counter(genes_of(motif) for motif in draft.founders)
    leading = sorted(counts, key=lambda genes: (-counts[genes], -paper_count(genes[0]), genes))
    name = "/".join("::".join(genes) for genes in leading[: 2 if len(leading[0]) == 1 else 1])
    lead = next(motif for motif in draft.members if genes_of(motif) == leading[0])
    slug = re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")
    return {"slug": slug, "label": f"{name} site", "description": describe_family(lead)}


def record_of(draft: Draft, drafts: list[Draft], former: dict[str, str], taken: set[str]) -> dict[str, Any]:
    """Give a type's entry in the file. `former` has the most typical motif of each earlier slug."""
    typical = np.argsort(-cosines(draft.members, draft.members).mean(axis=1).round(5), kind="stable")
    members = {draft.members[i].id: draft.members[i].consensus for i in typical}
    inherited = [slug for slug, id in former.items() if id in members and slug not in taken]
    record: dict[str, Any] = {"slug": draft.slug}
    if not draft.row:
        record = name_of(draft) | {"organisms": draft.organisms}
        slugs = (record["slug"] + (f"-{number}" if number > 1 else "") for number in range(1, 100))
        record["slug"] = next(s for s in slugs if s in inherited or (s not in taken and s not in former))
    taken.add(record["slug"])
    factors = [(gene, motif) for motif in draft.members for gene in genes_of(motif)]
    record["binders"] = sorted({gene for gene, motif in factors if is_binder(draft, gene, motif, drafts)})
    if merged := sorted(set(inherited) - {record["slug"]}):
        record["former_slugs"] = merged
    return record | {"members": members}


def main() -> None:
    drafts = [Draft(row["organisms"].split(), row, slug=row["slug"]) for row in read_table("site_types.tsv")]
    for organism in ORGANISMS:
        names = [f"jaspar2026-{organism}", *(["hocomoco14-core"] if organism == "vertebrates" else [])]
        sort_into(drafts, list(Database.bundled(*names)), organism)
    placed = {motif for draft in drafts for motif in draft.members}
    drafts += clustered([motif for motif in Database.bundled("jaspar2026-core") if motif not in placed], [])
    unvalidated = defaultdict(list)
    for motif in Database.bundled("jaspar2026-unvalidated"):
        unvalidated[bundled_catalogue().factors_of(motif)[0].group].append(motif)
    for organism in ORGANISMS:
        own = [draft for draft in drafts if organism in draft.organisms]
        join_by_likeness([motif for motif in unvalidated[organism] if len(motif.genes) == 1], own)
    for motif in Database.bundled("jaspar2020-polii"):
        for draft in drafts:
            if draft.slug == PROMOTER.get(motif.id):
                draft.members.append(motif)

    sorted_ids = {motif.id for draft in drafts for motif in draft.members}
    former = {
        slug: next(id for id in record["members"] if id in sorted_ids)
        for record in json.loads(MEMBERS.read_text(encoding="utf-8"))
        for slug in (record["slug"], *record.get("former_slugs", ()))
    }
    taken = {row["slug"] for table in ("site_types.tsv", "elements.tsv") for row in read_table(table)}
    records = [record_of(draft, drafts, former, taken) for draft in drafts if draft.members]
    lines = ",\n".join(json.dumps(each, ensure_ascii=False, separators=(",", ":")) for each in records)
    MEMBERS.write_text(f"[\n{lines}\n]\n", encoding="utf-8")
    empty = [draft.slug for draft in drafts if not draft.members]
    print(f"{len(records)} site types. With no member: {', '.join(empty) or 'none'}.")


if __name__ == "__main__":
    main()
