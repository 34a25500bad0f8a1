"""Read the Kinase Library's substrate motifs from the `phosx` package."""

import io
import re

import numpy as np

from comparison.alphabet import PROTEIN
from comparison.library.adding.package_files import read_files
from comparison.library.adding.symbols import Symbols
from comparison.library.factors import VERTEBRATES
from comparison.library.genes import human_genes
from comparison.library.store import Collection
from comparison.motif import Motif

# The files do not label their columns. The package's README gives this order; s, t and y are phosphorylated.
COLUMNS = "GPAVLIMCFYWHKRQNEDSTsty"
_FILES = {"data/S_T_PSSMs.h5": "Serine/threonine kinases", "data/Y_PSSMs.h5": "Tyrosine kinases"}

# Model-labelled: names that NCBI Gene lacks, gives to several kinases, or uses as another gene's symbol.
_LABELLED = """
    ALK2=ACVR1 ALK4=ACVR1B CAMK1A=CAMK1 CHAK1=TRPM7 CHAK2=TRPM6 CK1A2=CSNK1A1L CK1D=CSNK1D CK1E=CSNK1E
    CK1G3=CSNK1G3 CSFR=CSF1R DLK=MAP3K12 DMPK1=DMPK GCK=MAP4K2 IRE1=ERN1 IRE2=ERN2 IRR=INSRR KHS2=MAP4K3
    MPSK1=STK16 MYT1=PKMYT1 NIK=MAP3K14 OSR1=OXSR1 PDHK1=PDK1 PDHK3=PDK3 PDHK4=PDK4 PDK1=PDPK1 PKCH=PRKCH
    PKCI=PRKCI PKCT=PRKCQ PKCZ=PRKCZ PRP4=PRPF4B SIK=SIK1 STLK3=STK39 TAO1=TAOK1 TAO3=TAOK3
"""
LABELLED_SYMBOLS = dict(re.findall(r"(\w+)=(\w+)", _LABELLED))


def read_kinases(package: bytes) -> Collection:
    """Read each kinase's motif for positions −5 to +4. The phosphorylated residue is the sixth.

    The files hold each residue's enrichment in a peptide array. Scaled to sum to 1, that is its probability
    in substrates drawn from a uniform background. The sixth position holds only S and T, or Y.
    """
    import h5py

    *matrices, metadata = read_files(package, *_FILES, "data/kinase_metadata_annotated.h5")
    with h5py.File(io.BytesIO(metadata)) as file:
        groups = {
            name: value.decode()
            for name, data in file["family"].items()
            if isinstance(value := data[()], bytes)
        }
    symbols = Symbols(lambda gene: "kinase" in gene.description)
    order = [COLUMNS.index(letter) for letter in PROTEIN.letters]
    collection = []
    for content, tf_class in zip(matrices, _FILES.values(), strict=True):
        with h5py.File(io.BytesIO(content)) as file:
            enrichments = {id: np.array(data) for id, data in file.items()}
        for id, enrichment in enrichments.items():
            name = id.removesuffix("_TYR")
            gene = human_genes().get(LABELLED_SYMBOLS.get(name, name)) or symbols.gene(name)
            symbol = gene.symbol if gene else name
            group = groups.get(name) or groups.get(symbol, "Other")
            motif = Motif.from_probabilities(
                id,
                enrichment[:, order],
                PROTEIN,
                name=name,
                genes=(symbol,),
                tf_class=tf_class,
                family="" if group == "Other" else f"{group} group",
                species="Homo sapiens",
            )
            note = {
                "group": VERTEBRATES,
                "assays": ["Positional scanning peptide array"],
                "aliases": [name],
                "remark": "Position 6 is phosphorylated. Preferences for phosphate nearby are left out.",
                "model_labelled": name in LABELLED_SYMBOLS,
            }
            collection.append((motif, note))
    return collection
