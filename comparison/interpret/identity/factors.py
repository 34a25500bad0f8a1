"""What is known of a target's factor, apart from its matrix."""

from comparison.library import classes_in, families_in, human_genes
from comparison.motif import Motif

# For a factor that is not a human gene: as for a little-studied one that is.
_USUAL_PAPERS = 15


def genes_of(motif: Motif) -> tuple[str, ...]:
    """A motif with no annotation stands for itself. Commas and plus signs separate factors in a table."""
    return tuple(name.replace(",", ";").replace("+", "&") for name in motif.genes or (motif.display_name,))


def papers(gene: str) -> int:
    known = human_genes().get(gene)
    return known.papers if known else _USUAL_PAPERS


def family_of(gene: str) -> str:
    """A gene of no known family is a family of its own."""
    known = human_genes().get(gene)
    return known.family if known and known.family else gene


def is_from_cells(motif: Motif) -> bool:
    """Whether HOCOMOCO built it from ChIP-seq, as the P in `CTCF.H14CORE.0.P.B` says."""
    fields = motif.id.split(".")
    return len(fields) == 5 and fields[1] == "H14CORE" and "P" in fields[3]


def kinship(motif: Motif) -> str:
    """Its class and family, as a phrase."""
    known = [human_genes().get(gene) for gene in motif.genes]
    tf_class, family = motif.tf_class, motif.family
    if known and all(gene and gene.tf_class for gene in known) and motif.alphabet.is_double_stranded:
        tf_class = "::".join(gene.tf_class for gene in known if gene)
        family = "::".join(gene.family for gene in known if gene)
    parts = (" with ".join(classes_in(tf_class)), " with ".join(families_in(family)))
    return "; ".join(dict.fromkeys(filter(None, parts)))
