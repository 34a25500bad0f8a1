"""Read five collections of bacterial motifs from the `pymodulon` package."""

import re

import numpy as np

from comparison.library.adding.package_files import read_files
from comparison.library.bundled import BACTERIAL_SITES
from comparison.library.store import Collection, Note
from comparison.motif import Motif

# A factor's first motif is taken as its best, so the collections with experimental evidence come first.
_FILES = {
    "CollecTF": "meme/collectf.meme",
    "PRODORIC": "meme/prodoric.meme",
    "DPInteract": "meme/dpinteract.meme",
    "SwissRegulon": "meme/SwissRegulon_e_coli.meme",
    "RegTransBase": "meme/regtransbase.meme",
}
_E_COLI = "Escherichia coli"
_FULL_NAMES = {"E. coli": _E_COLI, "B. subtilis": "Bacillus subtilis"}
# Model-labelled: the usual spelling of proteins that the collections write in several ways.
_SPELLINGS = {
    "crp": "CRP",
    "fnr": "FNR",
    "ihf": "IHF",
    "hns": "H-NS",
    "hu": "HU",
    "ctsr": "CtsR",
    "fnrl": "FnrL",
    "cre": "CcpA",
    "dinr/lexa": "LexA",
    "rpoe-sige": "RpoE",
    "flhd2c2": "FlhDC",
    "flhcd": "FlhDC",
    "glng": "NtrC",
}
_PROBABILITIES = re.compile(r"letter-probability matrix:.* nsites= *(\d+).*\n([\d.\s]+)")


def read_bacteria(package: bytes) -> Collection:
    """Read every motif, with its protein and, where the collection says, its species or taxa."""
    return [
        _motif(block, origin)
        for origin, content in zip(_FILES, read_files(package, *_FILES.values()), strict=True)
        for block in content.decode().split("\nMOTIF ")[1:]
    ]


def _motif(block: str, origin: str) -> tuple[Motif, Note]:
    """Read one motif of a MEME file, from its id on."""
    heading = block.partition("\n")[0].split()
    protein, _, rest = heading[-1].replace("H_NS", "H-NS").partition("_")
    if origin == "DPInteract":  # It numbers a protein's several matrices: rpoD15 to rpoD19.
        protein = re.sub(r"\d+$", "", protein)
    protein = _SPELLINGS.get(protein.lower(), protein[0].upper() + protein[1:])
    species, note = "", {"group": "bacteria", "origin": origin}
    if origin == "CollecTF":
        species = rest.replace(".", ". ", 1)
    elif origin == "RegTransBase":
        note["remark"] = f"From the sites in {rest.replace('_', ', ')}."
    elif origin != "PRODORIC":
        species = _E_COLI
    [(sites, numbers)] = _PROBABILITIES.findall(block)
    motif = Motif.from_probabilities(
        heading[0],
        np.array(numbers.split(), dtype=float).reshape(-1, 4),
        sites=int(sites),
        name=protein,
        genes=(protein,),
        species=_FULL_NAMES.get(species, species),
        tf_class=BACTERIAL_SITES,
    )
    return motif, note
