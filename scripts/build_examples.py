"""Write the files in examples/ from the bundled databases: python -m scripts.build_examples

Each motif is a JASPAR matrix with the noise of a limited number of sites. The runs imitate a motif finder's
results, with a repeated site, a piece of one, a repeat and some noise. Their E values are made up.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np

from comparison import Database, Discovery, Motif, parse_motifs, write_motifs

FOLDER = Path(__file__).parent.parent / "examples"

# For each motif: a JASPAR name (or name[start:stop], or a consensus), its sites, and log10 of its E value.
RUNS = {
    "resting": [
        ("Spi1", 2400, -310),
        ("CEBPB", 1100, -142),
        ("CTCF", 820, -120),
        ("FOS::JUN", 610, -64),
        ("RUNX2", 330, -21),
        ("CTCF[7:15]", 140, -9),
        ("ACACACACACACAC", 90, -6),
        ("GTATCGCTAA", 7, 1),
    ],
    "stimulated": [
        ("RELA", 1900, -265),
        ("Spi1", 1700, -220),
        ("FOS::JUN", 1300, -151),
        ("IRF1", 540, -88),
        ("CEBPB", 600, -57),
        ("REL", 260, -24),
        ("CTAGCGTATC", 6, 2),
    ],
    "arabidopsis": [
        ("ABF3", 950, -180),
        ("WRKY40", 720, -96),
        ("TCP20", 410, -71),
        ("RVE8", 380, -55),
        ("DREB1A", 240, -32),
        ("HY5", 210, -18),
        ("GAAGAAGAAGAAGAA", 150, -11),
        ("CGATTAGCTC", 8, 1),
    ],
}
# Transcription factors that a macrophage would express. The list is an illustration, not a measurement.
GENES = (
    "SPI1 CEBPA CEBPB CEBPD CTCF FOS JUN JUNB JUND ATF3 RUNX1 RELA RELB REL NFKB1 NFKB2 IRF1 IRF5 IRF8 "
    "STAT1 STAT2 STAT3 MAFB EGR1 KLF4 SP1 ETS2 ELF1 MEF2A NFE2L2"
)


def redrawn(source: str, sites: int, random: np.random.Generator) -> Motif:
    """Draw sites from a JASPAR motif or a consensus, of which one letter in twenty is random."""
    name, _, span = source.rstrip("]").partition("[")
    known = Database.bundled("jaspar2026-vertebrates", "jaspar2026-plants")
    motif = next((each for each in known if each.name == name), None) or parse_motifs(name).motifs[0]
    if span:
        motif = motif.columns(*map(int, span.split(":")))
    return Motif.from_counts("motif", random.multinomial(sites, 0.95 * motif.probabilities + 0.0125))


def files() -> dict[str, str]:
    """Make the text of each example file."""
    random = np.random.default_rng(0)
    texts = {"motif.jaspar": write_motifs(replace(redrawn("CTCF", 150, random), id="my_motif"), "jaspar")}
    for run, rows in RUNS.items():
        motifs = [
            replace(
                redrawn(source, sites, random),
                id=f"{run}_{number}",
                discovery=Discovery(log10_e_value=log10_e_value, sites=sites),
            )
            for number, (source, sites, log10_e_value) in enumerate(rows, 1)
        ]
        texts[f"{run}.meme"] = write_motifs(motifs)
    return texts | {"genes.txt": "".join(f"{gene}\n" for gene in GENES.split())}


if __name__ == "__main__":
    for file, text in files().items():
        (FOLDER / file).write_text(text, encoding="utf-8")
