"""Data that goes with the table of elements: the bias of two assays, and the bacterial database."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from comparison import parse_motifs, read_motifs, write_motifs
from comparison.interpret.identity.site_types import DATA, patterns_of, site_types
from comparison.library import BACTERIAL_SITES
from comparison.library.store import Collection
from comparison.motif import Motif

ASSAY_BIAS = Path(str(DATA / "assay_bias.meme"))
# ChromBPNet has three more: TN5_6 and DNASE_5 are parts of the Alu element, and TN5_5 repeats TN5_4.
_KEPT = {
    "tn5-bias": ("TN5_2", "TN5_1", "TN5_3", "TN5_4", "TN5_7", "TN5_8"),
    "dnase-bias": ("DNASE_1", "DNASE_2", "DNASE_3", "DNASE_4", "DNASE_6"),
}
_FLANK_BITS = 0.1


def write_assay_bias(learnt: Path, atac_cuts: Path, dnase_cuts: Path) -> None:
    """Save the motifs that ChromBPNet's bias models learnt, and the mean of one data set's cut sites."""
    by_id = {motif.id: motif for motif in read_motifs(learnt)}
    motifs = []
    for (slug, ids), cuts in zip(_KEPT.items(), (atac_cuts, dnase_cuts), strict=True):
        mean = parse_motifs(">" + cuts.read_text().split(">")[1]).motifs[0]
        motifs += [replace(each, name=slug) for each in (*(_trimmed(by_id[id]) for id in ids), mean)]
    ASSAY_BIAS.write_text(write_motifs(motifs, "meme"), encoding="utf-8")


def _trimmed(motif: Motif) -> Motif:
    telling = np.flatnonzero(motif.information >= _FLANK_BITS)
    return motif.columns(int(telling[0]), int(telling[-1]) + 1)


def bacterial_elements() -> Collection:
    """Make a DNA motif of each bacterial pattern, so that a search has matches before any install."""
    collection = []
    for site_type in site_types().values():
        if site_type.organisms == ("bacteria",) and site_type.molecule != "rna":
            for motif, pattern in zip(patterns_of(site_type, "bacteria"), site_type.patterns, strict=True):
                motif = replace(
                    motif,
                    id=motif.id.partition(":")[2],
                    genes=motif.genes[:1],
                    tf_class=BACTERIAL_SITES,
                )
                remark = f"The model-labelled consensus {pattern}, not a measured matrix."
                collection.append((motif, {"group": "bacteria", "remark": remark}))
    return collection
