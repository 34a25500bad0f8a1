"""The sites that human microRNAs recognise in their targets."""

import re
from collections import defaultdict
from pathlib import Path

import numpy as np

from comparison.alphabet import RNA
from comparison.library.store import Note
from comparison.motif import DEFAULT_SITES, Motif

_PAIRED = str.maketrans("ACGTU", "UGCAA")


def target_site(mature: str) -> str:
    """Give the 8mer site: the reverse complement of the seed (positions 2 to 8), then an A."""
    return mature[1:8].translate(_PAIRED)[::-1] + "A"


def read_seed_matches(path: Path, url: str) -> list[tuple[Motif, Note]]:
    """Make one motif for each seed, named after the first microRNA that miRBase registered with it."""
    families = defaultdict(set)
    for record in path.read_text().split(">")[1:]:
        heading, sequence = record.splitlines()[:2]
        name, accession = heading.split()[:2]
        families[target_site(sequence)].add((accession, name))
    found = []
    for site, members in sorted(families.items(), key=lambda family: min(family[1])):
        accession, id = min(members)
        names = list(dict.fromkeys(name.removeprefix("hsa-") for _, name in sorted(members)))
        motif = Motif.from_probabilities(
            id,
            np.eye(4)[[RNA.letters.index(letter) for letter in site]],
            RNA,
            sites=DEFAULT_SITES,
            name=names[0] + (" family" if len(names) > 1 else ""),
            genes=(names[0],),
            tf_class="MicroRNAs",
            species="Homo sapiens",
            url=url.format(accession),
        )
        # Papers often leave out the arm, and the letter that tells paralogues apart.
        short = [re.sub(ending, "", name) for ending in (r"-[35]p$", r"[a-z]?(-[35]p)?$") for name in names]
        seed = site[:7].translate(_PAIRED)[::-1]
        note = {
            "group": "vertebrates",
            "aliases": names[1:],
            "other_names": sorted({*short, *(f"hsa-{name}" for name in [*names, *short])} - {*names}),
            "remark": f"The 8mer site, in a target RNA, for the seed {seed} of {', '.join(names)}. "
            "It follows from the sequence, and was not measured.",
        }
        found.append((motif, note))
    return found
