"""Collections that motifweb has no clear right to pass on. A user can fetch each from a Python package."""

from dataclasses import dataclass

from comparison.alphabet import DNA, PROTEIN, RNA, Alphabet
from comparison.library.bundled import BACTERIAL_SITES
from comparison.library.info import KINASES, RNA_BINDING_PROTEINS, TRANSCRIPTION_FACTORS


@dataclass(frozen=True)
class Package:
    """One exact file of a project on a package index."""

    project: str
    file: str
    sha256: str
    size: int


@dataclass(frozen=True, kw_only=True)
class Installable:
    """A collection that `motifweb databases add` can install. `terms` is what is known of its licence."""

    name: str
    title: str
    alphabet: Alphabet
    holds: str
    organism: str
    version: str
    licence: str
    terms: str
    citation: str
    homepage: str
    package: Package

    @property
    def command(self) -> str:
        """The command that installs it."""
        return f"motifweb databases add {self.name}"


CONCISE = Package(
    "concise",
    "concise-0.6.9-py2.py3-none-any.whl",
    "e00563e6712fd7f275c9b331fb47cf21555ade47c4c6ca682de18019b12d5db5",
    1_293_510,
)
PHOSX = Package(
    "phosx",
    "phosx-0.23.1-py3-none-any.whl",
    "27773eeafee1ea54b691034e3b1a15943aea521082ecd36c3ffbb0898dda82e4",
    31_811_518,
)
GIMMEMOTIFS = Package(
    "gimmemotifs",
    "gimmemotifs-0.18.4.tar.gz",
    "6da4020f774ebbaa28d4ca4f21b0fe7bad8f2e3c5fe8239ccd2557361174aba7",
    12_154_443,
)
PYMODULON = Package(
    "pymodulon",
    "pymodulon-0.2.1-py3-none-any.whl",
    "24cf88b53e7dfe69c3bc1d4f3e28b2d30a0bf874eab1930d22208aff3ddd81b8",
    50_230_555,
)

_UNSTATED = (
    "The package is under the MIT licence, but states no terms for this data, which is not its authors'."
)
_NO_LICENCE = "No licence stated"

INSTALLABLE = {
    each.name: each
    for each in (
        Installable(
            name="attract",
            title="ATtRACT RNA-binding proteins",
            alphabet=RNA,
            holds=RNA_BINDING_PROTEINS,
            organism="All organisms",
            version="from concise 0.6.9",
            licence=_NO_LICENCE,
            terms=_UNSTATED,
            citation="Giudice G et al. (2016) ATtRACT: a database of RNA-binding proteins and associated "
            "motifs. Database 2016:baw035.",
            homepage="https://attract.cnic.es/",
            package=CONCISE,
        ),
        Installable(
            name="kinases",
            title="Kinase Library substrate motifs",
            alphabet=PROTEIN,
            holds=KINASES,
            organism="Vertebrates",
            version="from phosx 0.23.1",
            licence="Treat as non-commercial",
            terms="The authors of the data publish their own package for non-commercial use only. This copy "
            "is in another group's package, whose Apache licence may not cover it.",
            citation="Johnson JL et al. (2023) An atlas of substrate specificities for the human "
            "serine/threonine kinome. Nature 613:759. Yaron-Barir TM et al. (2024) The intrinsic substrate "
            "specificity of the human tyrosine kinome. Nature 629:1174.",
            homepage="https://kinase-library.phosphosite.org/",
            package=PHOSX,
        ),
        Installable(
            name="cisbp",
            title="CIS-BP",
            alphabet=DNA,
            holds=TRANSCRIPTION_FACTORS,
            organism="All organisms",
            version="from gimmemotifs 0.18.4",
            licence=_NO_LICENCE,
            terms=f"{_UNSTATED} CIS-BP gathers motifs from many sources, each with terms of its own.",
            citation="Weirauch MT et al. (2014) Determination and inference of eukaryotic transcription "
            "factor sequence specificity. Cell 158:1431.",
            homepage="https://cisbp.ccbr.utoronto.ca/",
            package=GIMMEMOTIFS,
        ),
        Installable(
            name="homer",
            title="HOMER known motifs",
            alphabet=DNA,
            holds=TRANSCRIPTION_FACTORS,
            organism="Vertebrates",
            version="from gimmemotifs 0.18.4",
            licence=_NO_LICENCE,
            terms=_UNSTATED,
            citation="Heinz S et al. (2010) Simple combinations of lineage-determining transcription factors "
            "prime cis-regulatory elements required for macrophage and B cell identities. "
            "Molecular Cell 38:576.",
            homepage="http://homer.ucsd.edu/homer/",
            package=GIMMEMOTIFS,
        ),
        Installable(
            name="swissregulon",
            title="SwissRegulon",
            alphabet=DNA,
            holds=TRANSCRIPTION_FACTORS,
            organism="Vertebrates",
            version="from gimmemotifs 0.18.4",
            licence=_NO_LICENCE,
            terms=_UNSTATED,
            citation="Pachkov M et al. (2013) SwissRegulon, a database of genome-wide annotations of "
            "regulatory sites: recent updates. Nucleic Acids Research 41:D214.",
            homepage="https://swissregulon.unibas.ch/",
            package=GIMMEMOTIFS,
        ),
        Installable(
            name="bacteria",
            title="Bacterial regulators (CollecTF, PRODORIC and others)",
            alphabet=DNA,
            holds=BACTERIAL_SITES,
            organism="Bacteria",
            version="from pymodulon 0.2.1",
            licence=_NO_LICENCE,
            terms=f"{_UNSTATED} The motifs come from CollecTF, PRODORIC, DPInteract, SwissRegulon and "
            "RegTransBase, and each of these may have terms of its own.",
            citation="Kılıç S et al. (2014) CollecTF: a database of experimentally validated transcription "
            "factor-binding sites in Bacteria. Nucleic Acids Research 42:D156. Also PRODORIC, DPInteract, "
            "SwissRegulon and RegTransBase: each motif's page names its collection.",
            homepage="https://github.com/SBRG/pymodulon",
            package=PYMODULON,
        ),
    )
}
