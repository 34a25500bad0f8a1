"""Turn the names that a collection uses into official human symbols."""

from collections import defaultdict
from collections.abc import Callable

from comparison.library.genes import Gene, human_genes
from comparison.library.names import folded


class Symbols:
    """Finds the human genes that pass a test, such as kinases, since unrelated genes often share an alias."""

    def __init__(self, is_wanted: Callable[[Gene], object] = lambda gene: True) -> None:
        genes = [gene for gene in human_genes().values() if is_wanted(gene)]
        self._official = {folded(gene.symbol): gene for gene in genes}
        self._aliases: dict[str, dict[str, Gene]] = defaultdict(dict)
        for gene in genes:
            for alias in gene.aliases:
                self._aliases[folded(alias)][gene.symbol] = gene

    def gene(self, name: str) -> Gene | None:
        """Find the gene with this symbol, or the only one with this alias."""
        key = folded(name)
        aliased = list(self._aliases.get(key, {}).values())
        return self._official.get(key) or (aliased[0] if len(aliased) == 1 else None)
