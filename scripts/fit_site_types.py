"""Sort the bundled DNA motifs into kinds of site, and write site_members.json.

Run `python -m scripts.fit_site_types`, and then `python -m scripts.fit_identity`.

1. A motif joins the kind in site_types.tsv whose pattern fits it best, with a lower bar for a listed binder.
2. A motif that is like one of those joins its kind; it must be very like, unless its factor is listed.
3. The rest are clustered, and each cluster is called after its best-studied factors.

Only JASPAR CORE and HOCOMOCO shape the kinds. The other collections join them where they fit.
"""

import csv
import json
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

from comparison import Database, Motif, parse_motifs
from comparison.alphabet import Floats
from comparison.interpret.identity.site_types import DATA
from comparison.interpret.identity.targets import Profiles, describe_family, genes_of, paper_count
from comparison.library import bundled_catalogue

FITS_PATTERN = 0.7
LISTED = 0.05
VARIES = 0.78
BORROWS = 0.88
CLUSTERS = 0.82
GROUPS = ("vertebrates", "insects", "nematodes", "urochordates", "plants", "fungi")
PROMOTER = ("tata-box", "gc-box", "ccaat-box")
# Other animals share the vertebrates' kinds of site.
ANIMALS = ("insects", "nematodes", "urochordates")


@dataclass
class Kind:
    group: str
    row: dict[str, str] | None = None
    members: list[Motif] = field(default_factory=list)
    founders: tuple[Motif, ...] = ()

    def lists(self, gene: str, motif: Motif) -> bool:
        """A binder is a gene, with wildcards, or `@` and part of a class or family."""
        return any(
            binder[1:] in f"{motif.tf_class} {motif.family}"
            if binder.startswith("@")
            else fnmatchcase(gene.upper(), binder)
            for binder in (self.row["binders"].split() if self.row else ())
        )

    def suits(self, group: str) -> bool:
        return self.group == group or (self.group == "vertebrates" and group in ANIMALS)


def cosines(queries: Sequence[Motif], targets: Sequence[Motif]) -> Floats:
    profiles = Profiles(targets)
    return np.array([profiles.place(query.probabilities, 2).cosine for query in queries])


def join_by_pattern(motifs: list[Motif], kinds: list[Kind]) -> list[Motif]:
    """Each of these steps returns the motifs that it leaves over."""
    patterns = [
        (kind, parse_motifs(text).motifs[0])
        for kind in kinds
        if kind.row
        for text in kind.row["patterns"].split()
    ]
    left: list[Motif] = []
    for motif, fits in zip(motifs, cosines(motifs, [pattern for _, pattern in patterns]), strict=True):
        listed = np.array([all(kind.lists(gene, motif) for gene in genes_of(motif)) for kind, _ in patterns])
        merits = (fits + LISTED * listed) * (fits >= np.where(listed, FITS_PATTERN, BORROWS))
        kind = patterns[merits.argmax()][0] if merits.any() else None
        (kind.members if kind else left).append(motif)
    return left


def join_by_likeness(motifs: list[Motif], kinds: list[Kind]) -> list[Motif]:
    members = [(kind, member) for kind in kinds for member in kind.members]
    if not members or not motifs:
        return motifs
    left: list[Motif] = []
    for motif, fits in zip(motifs, cosines(motifs, [member for _, member in members]), strict=True):
        near = ((members[i][0], fits[i]) for i in np.argsort(-fits, kind="stable") if fits[i] >= VARIES)
        homes = (k for k, fit in near if fit >= BORROWS or any(k.lists(g, motif) for g in genes_of(motif)))
        kind = next(homes, None)
        (kind.members if kind else left).append(motif)
    return left


def clustered(motifs: list[Motif], group: str) -> list[Kind]:
    if len(motifs) < 2:
        return [Kind(group, None, [motif], (motif,)) for motif in motifs]
    fits = cosines(motifs, motifs)
    tree = linkage(squareform(1 - np.maximum(fits, fits.T), checks=False), "average")
    clusters = defaultdict(list)
    for motif, number in zip(motifs, fcluster(tree, 1 - CLUSTERS, "distance"), strict=True):
        clusters[number].append(motif)
    return [Kind(group, None, members, tuple(members)) for members in clusters.values()]


def sort_into(kinds: list[Kind], motifs: list[Motif], group: str) -> None:
    suitable = [kind for kind in kinds if kind.suits(group)]
    left = join_by_likeness(join_by_pattern(motifs, suitable), suitable)
    kinds += clustered(left, group)


def record(kind: Kind, taken: set[str]) -> dict[str, Any]:
    typical = np.argsort(-cosines(kind.members, kind.members).mean(axis=1).round(5), kind="stable")
    members = {kind.members[i].id: kind.members[i].consensus for i in typical}
    factors = [(gene, motif) for motif in kind.members for gene in genes_of(motif)]
    if kind.row:
        names: dict[str, Any] = {key: kind.row[key] for key in ("slug", "label", "description")}
        names |= {"aliases": kind.row["aliases"].split(","), "parts": kind.row["parts"].split()}
        binders = {gene for gene, motif in factors if kind.lists(gene, motif)}
    else:
        counts = Counter(genes_of(motif) for motif in kind.founders)
        leading = sorted(counts, key=lambda genes: (-counts[genes], -paper_count(genes[0]), genes))
        name = "/".join("::".join(genes) for genes in leading[: 2 if len(leading[0]) == 1 else 1])
        slug = stem = re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")
        number = 1
        while slug in taken:
            number += 1
            slug = f"{stem}-{number}"
        first = next(motif for motif in kind.members if genes_of(motif) == leading[0])
        names = {"slug": slug, "label": f"{name} site", "description": describe_family(first)}
        binders = {gene for gene, _ in factors}
    taken.add(names["slug"])
    return names | {"binders": sorted(binders), "members": members}


def main() -> None:
    with (DATA / "site_types.tsv").open(encoding="utf-8") as table:
        kinds = [Kind(row["group"], row) for row in csv.DictReader(table, delimiter="\t")]
    for group in GROUPS:
        names = [f"jaspar2026-{group}", *(["hocomoco14-core"] if group == "vertebrates" else [])]
        sort_into(kinds, list(Database.bundled(*names)), group)
    placed = {motif for kind in kinds for motif in kind.members}
    kinds += clustered(
        [motif for motif in Database.bundled("jaspar2026-core") if motif not in placed], "others"
    )
    unvalidated = Database.bundled("jaspar2026-unvalidated")
    groups = {
        motif: factors[0].group for motif in unvalidated if (factors := bundled_catalogue().factors_of(motif))
    }
    for group in GROUPS:
        suitable = [kind for kind in kinds if kind.suits(group)]
        join_by_likeness([motif for motif in groups if groups[motif] == group], suitable)
    join_by_likeness(
        list(Database.bundled("jaspar2020-polii")), [k for k in kinds if k.row and k.row["slug"] in PROMOTER]
    )
    taken: set[str] = set()
    records = [record(kind, taken) for kind in kinds if kind.members]
    lines = ",\n".join(json.dumps(each, ensure_ascii=False, separators=(",", ":")) for each in records)
    Path(str(DATA / "site_members.json")).write_text(f"[\n{lines}\n]\n", encoding="utf-8")
    print(
        f"{len(records)} kinds; with no member: {[k.row['slug'] for k in kinds if k.row and not k.members]}"
    )


if __name__ == "__main__":
    main()
