"""Gene symbols, classes and families for vertebrate factors, from NCBI Gene and JASPAR."""

import re
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from comparison.library.families import classes_in, families_in
from comparison.library.genes import Gene
from comparison.motif import Motif
from scripts.build_databases import labels

# Binding of DNA, binding of RNA, transcription regulators, and protein kinases.
_GO_TERMS = ("GO:0003677", "GO:0003723", "GO:0140110", "GO:0004672")
_C2H2, _KRAB, _SCAN = "PF00096", "PF01352", "PF02023"


class Annotation:
    """What is known of each human gene, and which genes the motifs annotated so far have named."""

    def __init__(self, org_hs: Path) -> None:
        with closing(sqlite3.connect(org_hs)) as db:
            aliases = _grouped(db.execute("SELECT _id, alias_symbol FROM alias"))
            ensembl = _grouped(db.execute("SELECT DISTINCT _id, ensembl_id FROM ensembl ORDER BY 2"))
            domains = _grouped(db.execute("SELECT _id, pfam_id FROM pfam"))
            papers = dict(db.execute("SELECT _id, count(*) FROM pubmed GROUP BY _id"))
            query = "SELECT _id FROM go_mf_all WHERE go_id IN (?, ?, ?, ?)"
            binders = {key for (key,) in db.execute(query, _GO_TERMS)}
            query = "SELECT _id, symbol, gene_id, gene_name FROM gene_info JOIN genes USING (_id)"
            rows = db.execute(query).fetchall()
            self._official = {symbol.upper(): symbol for _, symbol, *_ in rows}
            self.genes: dict[str, Gene] = {}
            self._domains: dict[str, list[str]] = {}
            self._kept = set(labels.ALIASES)
            for key, symbol, number, description in rows:
                names = dict.fromkeys([*aliases[key], *labels.ALIASES.get(symbol, [])])
                others = [name for name in names if name != symbol]
                shared = [name for name in others if self._official.get(name.upper(), symbol) != symbol]
                self.genes[symbol] = Gene(
                    symbol, int(number), description, others, papers.get(key, 0), ensembl[key], shared
                )
                self._domains[symbol] = domains[key]
                if key in binders:
                    self._kept.add(symbol)
        labelled = {*labels.SYMBOLS.values(), *labels.ALIASES}
        labelled |= {symbol for *_, symbols in labels.CLASSES for symbol in symbols.split()}
        if unofficial := labelled - set(self.genes):
            raise SystemExit(f"These are not official symbols: {', '.join(sorted(unofficial))}")

    def symbol(self, name: str) -> str | None:
        """Find the human symbol of a factor that a database names like this."""
        name = name.upper()
        return labels.SYMBOLS.get(name) or self._official.get(re.sub(r"^ZN(?=\d)", "ZNF", name))

    def classify(self, *sources: Iterable[tuple[str, str, str]]) -> None:
        """Give each gene its commonest class and family in the first list that has it."""
        for tf_class, family, symbols in labels.CLASSES:
            for symbol in symbols.split():
                self._classify(symbol, tf_class, family, model_labelled=True)
        for source in sources:
            votes: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
            for name, tf_class, family in source:
                if (gene := self.symbol(name)) and tf_class:
                    votes[gene][classes_in(tf_class)[0], next(iter(families_in(family)), "")] += 1
            for symbol, counts in votes.items():
                self._classify(symbol, *counts.most_common(1)[0][0])
        for symbol, domains in self._domains.items():
            if _C2H2 in domains:
                self._classify(
                    symbol, labels.C2H2, labels.MANY_FINGERS if {_KRAB, _SCAN} & {*domains} else ""
                )

    def _classify(self, symbol: str, tf_class: str, family: str, model_labelled: bool = False) -> None:
        gene = self.genes[symbol]
        if not gene.tf_class or (gene.tf_class == tf_class and not gene.family and not gene.model_labelled):
            self.genes[symbol] = gene._replace(
                tf_class=tf_class, family=family, model_labelled=model_labelled
            )

    def annotated(self, motif: Motif, names: Iterable[str]) -> Motif:
        """Give a motif the symbols, class and family of these factors. A non-human one keeps its name."""
        symbols = tuple(self.symbol(name) or name for name in names)
        genes = [self.genes[symbol] for symbol in symbols if symbol in self.genes]
        self._kept.update(gene.symbol for gene in genes)
        tf_class = "::".join(dict.fromkeys(gene.tf_class for gene in genes if gene.tf_class))
        family = "::".join(dict.fromkeys(gene.family for gene in genes if gene.family))
        whole = len(genes) == len(symbols) and all(gene.tf_class for gene in genes)
        return replace(
            motif,
            genes=symbols,
            tf_class=tf_class if whole else motif.tf_class,
            family=motif.family or family,
        )

    def table(self) -> list[Gene]:
        """List the genes that the package ships."""
        return [self.genes[symbol] for symbol in sorted(self._kept)]


def _grouped(rows: Iterable[tuple[int, str]]) -> dict[int, list[str]]:
    groups = defaultdict(list)
    for key, value in rows:
        groups[key].append(value)
    return groups
