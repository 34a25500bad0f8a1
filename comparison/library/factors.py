"""Gather the factors of a set of databases, and find each by any of its names."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from comparison.library.families import families_in
from comparison.library.genes import MODEL_SPECIES, GeneNames, gene_names, human_genes
from comparison.library.names import folded
from comparison.library.store import Store
from comparison.motif import Motif

VERTEBRATES = "vertebrates"
# An alias of a human gene with this many papers (p53, AP1) outranks another organism's symbol.
_WELL_KNOWN = 500
_AGI_CODE = re.compile(r"(?i)AT[1-5]G\d{5}")
_MEMBER = re.compile(r"(.{3,}?)(?:\d+[A-Z]?|[A-Z])")


class Place(NamedTuple):
    """The database file and the row that hold a motif. Reading its labels loads no matrix."""

    store: Store
    row: int

    @property
    def id(self) -> str:
        return self.store.labels["id"][self.row]

    @property
    def genes(self) -> list[str]:
        return self.store.labels["genes"][self.row]

    def motif(self) -> Motif:
        return self.store.at([self.row])[0]


@dataclass(frozen=True, eq=False)
class Factor:
    """What binds a known motif: a protein, or a family of microRNAs.

    A vertebrate factor goes by its human gene, so that orthologues count as one. `group` is JASPAR's
    taxonomic group. `key` is the symbol, followed by the group where an earlier factor has that symbol.
    `model_labelled` says that a language model gave the class and family. `places` has the best motif first.
    `systematic_name` is an Arabidopsis gene's AGI code, a fly gene's FlyBase id, or a yeast gene's locus.
    """

    key: str
    symbol: str
    group: str
    aliases: tuple[str, ...]
    tf_class: str
    family: str
    description: str = ""
    ncbi_id: int | None = None
    papers: int = 0
    model_labelled: bool = False
    systematic_name: str = ""
    places: tuple[Place, ...] = field(default=(), repr=False)

    @property
    def size(self) -> int:
        """How many motifs it has."""
        return len(self.places)

    @property
    def motifs(self) -> list[Motif]:
        """Its motifs, the best first. Those of dimers come after its own."""
        return [place.motif() for place in self.places]

    @property
    def is_of_model_species(self) -> bool:
        """Whether it is a vertebrate's, or of the best-studied species of its group, such as Arabidopsis."""
        return _is_of_model_species(self.places[0], self.group)

    @property
    def label(self) -> str:
        """The symbol, with the group unless it is a vertebrate's."""
        return self.symbol if self.group in (VERTEBRATES, "") else f"{self.symbol} ({self.group})"


class Naming(NamedTuple):
    """A factor, and how a text names it: a stem is what the symbols of a family share, such as GATA."""

    factor: Factor
    kind: Literal["symbol", "alias", "stem"]
    spelling: str


class FactorIndex:
    """The factors of some database files, by key, symbol and alias. An earlier file's motif is preferred."""

    def __init__(self, stores: Iterable[Store]) -> None:
        places: dict[tuple[str, str], list[Place]] = defaultdict(list)
        for store in stores:
            for row, (genes, group) in enumerate(
                zip(store.labels["genes"], store.labels["group"], strict=True)
            ):
                for symbol in dict.fromkeys(genes):
                    places[symbol, group].append(Place(store, row))
        self.by_key: dict[str, Factor] = {}
        self.by_symbol: dict[tuple[str, str], Factor] = {}
        for symbol, group in sorted(places, key=lambda pair: pair[1] != VERTEBRATES):
            key = f"{symbol}-{group or 'other'}" if symbol in self.by_key else symbol
            self.by_key[key] = self.by_symbol[symbol, group] = _factor(
                key, symbol, group, places[symbol, group]
            )

    def named(self, text: str) -> list[Naming]:
        """List the factors that a text could mean, the likeliest first."""
        found: dict[Factor, Naming] = {}
        for naming in sorted(self._namings.get(folded(text), ()), key=lambda naming: _rank(naming, text)):
            found.setdefault(naming.factor, naming)
        return list(found.values())

    @cached_property
    def _namings(self) -> dict[str, list[Naming]]:
        namings, stems = defaultdict(list), defaultdict(list)
        for factor in self.by_key.values():
            namings[folded(factor.symbol)].append(Naming(factor, "symbol", factor.symbol))
            notes = [place.store.notes[place.row] for place in factor.places if len(place.genes) == 1]
            others = (name for note in notes for name in note.get("other_names", ()))
            for alias in {*factor.aliases, *others, factor.systematic_name} - {""}:
                namings[folded(alias)].append(Naming(factor, "alias", alias))
            if factor.ncbi_id:
                members = (_MEMBER.fullmatch(factor.symbol), re.fullmatch(r"(.{3,})[A-Z]", factor.symbol))
                for stem in {member[1] for member in members if member}:
                    stems[folded(stem)].append(Naming(factor, "stem", stem))
        for stem, family in stems.items():
            if len(family) > 1:
                namings[stem] += family
        return namings


def _rank(naming: Naming, text: str) -> tuple[bool, bool, int, bool, bool, int]:
    """The key that sorts a text's meanings, the likeliest first."""
    factor, kind, spelling = naming
    if kind == "symbol":
        # Sea squirts' genes are named after whole vertebrate families.
        rank = 4 if factor.group == "urochordates" else 1
    else:
        rank = 3 if kind == "stem" else 0 if factor.papers >= _WELL_KNOWN else 2
    is_vertebrate_symbol = kind == "symbol" and factor.group == VERTEBRATES
    is_respelled = spelling.casefold() != text.casefold()
    is_recased = kind == "symbol" and spelling != text
    is_other_species = not factor.is_of_model_species
    return not is_vertebrate_symbol, is_respelled, rank, is_other_species, is_recased, -factor.papers


def _is_of_model_species(place: Place, group: str) -> bool:
    return MODEL_SPECIES.get(group, "") in place.store.labels["species"][place.row]


def _other_names(symbol: str, group: str, best: Place) -> GeneNames:
    """The systematic name and aliases of a gene. Another species' gene of the same symbol has none."""
    if (symbol, group) in gene_names() and _is_of_model_species(best, group):
        return gene_names()[symbol, group]
    return GeneNames(symbol.upper() if _AGI_CODE.fullmatch(symbol) else "", [], model_labelled=False)


def _factor(key: str, symbol: str, group: str, places: Sequence[Place]) -> Factor:
    gene = human_genes().get(symbol) if group == VERTEBRATES else None
    best = gene.best_motif if gene else ""
    places = sorted(
        places,
        key=lambda place: (place.genes != [symbol], place.id != best, not _is_of_model_species(place, group)),
    )
    names = _other_names(symbol, group, places[0])
    own = [place for place in places if place.genes == [symbol]]
    aliases = {name.casefold(): name for name in reversed(gene.aliases if gene else names.aliases)}
    aliases = dict(reversed(aliases.items()))
    for store, row in own:
        for name in store.notes[row].get("aliases", ()):
            aliases.setdefault(name.casefold(), name)
    aliases.pop(symbol.casefold(), None)
    store, row = (own or places)[0]
    position = store.labels["genes"][row].index(symbol)
    tf_class, family = (store.labels[label][row].split("::") for label in ("tf_class", "family"))
    classified = gene if gene and gene.tf_class else None
    return Factor(
        key,
        symbol,
        group,
        tuple(aliases.values()),
        classified.tf_class if classified else tf_class[min(position, len(tf_class) - 1)],
        classified.family if classified else "".join(families_in(family[min(position, len(family) - 1)])),
        description=gene.description if gene else "",
        ncbi_id=gene.ncbi_id if gene else None,
        papers=gene.papers if gene else 0,
        model_labelled=bool(gene and gene.model_labelled),
        systematic_name=names.systematic_name,
        places=tuple(places),
    )
