"""The databases of known motifs, and the factors that they describe.

`current_catalogue` gives the databases on hand: bundled, installed, and added to the site. `look_up` and
`take_names` find a motif by its id or its factor. `comparison.library.adding` installs and removes databases.
"""

from comparison.library.bundled import BACTERIAL_ELEMENTS, BACTERIAL_SITES, bundled_motifs
from comparison.library.catalogue import (
    Catalogue,
    Evidence,
    bundled_catalogue,
    current_catalogue,
    named_motifs,
)
from comparison.library.factors import Factor
from comparison.library.families import classes_in, families_in
from comparison.library.gene_lists import gene_symbols
from comparison.library.genes import Gene, human_genes
from comparison.library.info import (
    KINASES,
    MICRORNAS,
    PROMOTER_ELEMENTS,
    RNA_BINDING_PROTEINS,
    TRANSCRIPTION_FACTORS,
    DatabaseInfo,
)
from comparison.library.installable import INSTALLABLE, Installable, Package
from comparison.library.installed import data_folder
from comparison.library.lookup import NamedMotif, look_up, namesake_hint, take_names
from comparison.library.names import folded, is_sequence, without_version
from comparison.library.organisms import DEFAULT_ORGANISM, ORGANISMS, Organism, organism_named
from comparison.library.site import site_connection

__all__ = [
    "BACTERIAL_ELEMENTS",
    "BACTERIAL_SITES",
    "DEFAULT_ORGANISM",
    "INSTALLABLE",
    "KINASES",
    "MICRORNAS",
    "ORGANISMS",
    "PROMOTER_ELEMENTS",
    "RNA_BINDING_PROTEINS",
    "TRANSCRIPTION_FACTORS",
    "Catalogue",
    "DatabaseInfo",
    "Evidence",
    "Factor",
    "Gene",
    "Installable",
    "NamedMotif",
    "Organism",
    "Package",
    "bundled_catalogue",
    "bundled_motifs",
    "classes_in",
    "current_catalogue",
    "data_folder",
    "families_in",
    "folded",
    "gene_symbols",
    "human_genes",
    "is_sequence",
    "look_up",
    "named_motifs",
    "namesake_hint",
    "organism_named",
    "site_connection",
    "take_names",
    "without_version",
]
