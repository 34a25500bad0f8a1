"""Find which of the catalogue's genes a list of names or ids means."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from comparison.library.catalogue import Catalogue, current_catalogue
from comparison.library.factors import VERTEBRATES
from comparison.library.genes import human_genes
from comparison.library.names import folded
from comparison.library.organisms import Organism, organism_named

# Mouse geneticists write Zfp143 for ZNF143, and Trp53 for TP53.
_MOUSE_STEMS = ((re.compile(r"^zfp(?=\d)"), "znf"), (re.compile(r"^trp(?=[567]3)"), "tp"))


def gene_symbols(
    names: Iterable[str], organism: str | Organism = VERTEBRATES, catalogue: Catalogue | None = None
) -> dict[str, tuple[str, ...]]:
    """Map each name that is known to the symbols that the databases use for it. Other names are left out.

    A name may be a symbol, an alias, a human gene's Ensembl or NCBI id, or a systematic name, in any case and
    punctuation. A symbol beats an alias, even the symbol of a human gene that has no motif.

    >>> gene_symbols(["Oct4", "Trp53", "ENSG00000102974", "HBB"])
    {'Oct4': ('POU5F1',), 'Trp53': ('TP53',), 'ENSG00000102974': ('CTCF',)}
    >>> gene_symbols(["At5g11260"], "arabidopsis"), gene_symbols(["zld"], "fly")
    ({'At5g11260': ('HY5',)}, {'zld': ('vfl',)})
    """
    group = organism_named(organism).name
    known = _symbols_by_name(catalogue or current_catalogue(), group)
    found = {}
    for name in names:
        key = folded(name)
        if key not in known and group == VERTEBRATES:
            for stem, human in _MOUSE_STEMS:
                key = stem.sub(human, key)
        if key in known:
            found[name] = known[key]
    return found


@lru_cache(maxsize=8)
def _symbols_by_name(catalogue: Catalogue, group: str) -> dict[str, tuple[str, ...]]:
    """The symbols that each folded name means."""
    exact: dict[str, dict[str, None]] = defaultdict(dict)
    aliased: dict[str, dict[str, None]] = defaultdict(dict)
    humans = human_genes() if group == VERTEBRATES else {}
    genes = [
        (gene.symbol, [str(gene.ncbi_id), *gene.ensembl_ids], gene.aliases) for gene in humans.values()
    ] + [
        (factor.symbol, [factor.systematic_name], list(factor.aliases))
        for factor in catalogue.factors.values()
        if factor.group == group
    ]
    for symbol, ids, aliases in genes:
        shared = set(map(folded, humans[symbol].shared_aliases)) if symbol in humans else set()
        for key in set(map(folded, (symbol, *ids))) - {""}:
            exact[key][symbol] = None
        for key in set(map(folded, aliases)) - shared - {""}:
            aliased[key][symbol] = None
    return {key: tuple(symbols) for key, symbols in (aliased | exact).items()}
