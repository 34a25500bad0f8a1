"""Every known motif of a library, by family and by species."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from comparison import Motif
from comparison.interpret.identity import SiteType
from comparison.library import Catalogue, Factor, classes_in, families_in
from motifweb.web.library.known import KnownMotif


def in_reading_order(factors: Iterable[Factor]) -> list[Factor]:
    """Alphabetically, with those of vertebrates first."""
    return sorted(factors, key=lambda factor: (factor.label != factor.symbol, factor.key.casefold()))


@dataclass
class Family:
    """A family of factors, or a structural class where `is_class`."""

    name: str
    is_class: bool
    members: list[KnownMotif] = field(default_factory=list)

    @cached_property
    def factors(self) -> list[Factor]:
        """Without the partners of other families that its dimers bring."""
        every = dict.fromkeys(factor for member in self.members for factor in member.factors)
        own = [factor for factor in every if self.name in (factor.family, *classes_in(factor.tf_class))]
        return in_reading_order(own or every)


class LibraryIndex:
    """Built once for each state of the site's databases, since it visits every motif."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        motifs = (motif for name in catalogue.databases for motif in catalogue.motifs(name))
        self.known: dict[Motif, KnownMotif] = {motif: KnownMotif(motif, catalogue) for motif in motifs}

    def members(self, site_type: SiteType) -> list[KnownMotif]:
        """The most typical first."""
        found = (self.known[motif] for id in site_type.members for motif in self.catalogue.with_id(id))
        return [known for known in found if known.site_type is site_type]

    @cached_property
    def families(self) -> dict[str, Family]:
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
        """The best represented first."""
        counts = Counter(name for known in self.known.values() for name in known.evidence.species)
        return [name for name, _ in counts.most_common()]

    @cached_property
    def texts(self) -> dict[KnownMotif, str]:
        """The words by which each motif is found, in lower case."""
        return {known: " ".join(_words(known)).casefold() for known in self.known.values()}


@lru_cache(maxsize=1)
def index_of(catalogue: Catalogue) -> LibraryIndex:
    return LibraryIndex(catalogue)


def _words(known: KnownMotif) -> list[str]:
    motif, site_type = known.motif, known.site_type
    return [
        *(motif.id, motif.name, motif.family, *known.families, *known.classes, *known.evidence.species),
        *(name for factor in known.factors for name in (factor.symbol, factor.description, *factor.aliases)),
        *((site_type.label, *site_type.aliases) if site_type and site_type.is_named else ()),
    ]
