"""Index the catalogue's motifs by site type, family, species and the words that find them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from comparison import Motif
from comparison.interpret.identity import SiteType
from comparison.library import Catalogue, Factor, classes_in, families_in
from motifweb.web.library.known import KnownMotif


def in_reading_order(factors: Iterable[Factor]) -> list[Factor]:
    """Sort factors alphabetically: vertebrates' first, then those of model species such as Arabidopsis."""
    return sorted(
        factors,
        key=lambda each: (each.label != each.symbol, not each.is_of_model_species, each.key.casefold()),
    )


@dataclass
class Family:
    """A family of factors, or a structural class where `is_class`."""

    name: str
    is_class: bool
    members: list[KnownMotif] = field(default_factory=list)

    @cached_property
    def factors(self) -> list[Factor]:
        """Its factors, without the partners of other families that its dimers bring."""
        every = dict.fromkeys(factor for member in self.members for factor in member.factors)
        own = [factor for factor in every if self.name in (factor.family, *classes_in(factor.tf_class))]
        return in_reading_order(own or every)


class LibraryIndex:
    """The motifs of a catalogue, as the library's pages need them. Building it visits every motif."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        motifs = (motif for name in catalogue.databases for motif in catalogue.motifs(name))
        self.known: dict[Motif, KnownMotif] = {motif: KnownMotif(motif, catalogue) for motif in motifs}

    def members(self, site_type: SiteType) -> list[KnownMotif]:
        """List a site type's motifs, the most typical first. An element has only those of other databases."""
        if not site_type.members:
            return self._of_elements.get(site_type.slug, [])
        found = (self.known[motif] for id in site_type.members for motif in self.catalogue.with_id(id))
        return [known for known in found if known.site_type is site_type]

    @cached_property
    def _of_elements(self) -> dict[str, list[KnownMotif]]:
        members: dict[str, list[KnownMotif]] = {}
        for known in self.known.values():
            if known.site_type and not known.site_type.members:
                members.setdefault(known.site_type.slug, []).append(known)
        return members

    @cached_property
    def families(self) -> dict[str, Family]:
        """Every family and structural class, by its name."""
        families: dict[str, Family] = {}
        for known in self.known.values():
            for name in dict.fromkeys((*known.families, *known.classes)):
                families.setdefault(name, Family(name, name not in known.families)).members.append(known)
        # A result links to a motif's family as its database gave it, even one that no factor is left in.
        unused: dict[str, Family] = {}
        for known in self.known.values():
            for name in {
                *families_in(known.motif.family),
                *classes_in(known.motif.tf_class),
            } - families.keys():
                unused.setdefault(name, Family(name, is_class=False)).members.append(known)
        return families | unused

    @cached_property
    def species(self) -> list[str]:
        """Every species, the one with the most motifs first."""
        counts = Counter(name for known in self.known.values() for name in known.evidence.species)
        return [name for name, _ in counts.most_common()]

    @cached_property
    def texts(self) -> dict[KnownMotif, str]:
        """The words by which each motif is found, in lower case."""
        return {known: " ".join(_words(known)).casefold() for known in self.known.values()}


@lru_cache(maxsize=1)
def index_of(catalogue: Catalogue) -> LibraryIndex:
    """Give the index of a catalogue, which is built once."""
    return LibraryIndex(catalogue)


def _words(known: KnownMotif) -> list[str]:
    motif, site_type = known.motif, known.site_type
    return [
        *(motif.id, motif.name, motif.family, *known.families, *known.classes, *known.evidence.species),
        *(
            name
            for factor in known.factors
            for name in (factor.symbol, factor.systematic_name, factor.description, *factor.aliases)
        ),
        *((site_type.label, *site_type.aliases) if site_type and site_type.is_named else ()),
    ]
