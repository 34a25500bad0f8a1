"""Find known motifs by id, name, alias, family, site type or species."""

from dataclasses import dataclass, field

from comparison.interpret.identity import SiteType, site_types
from comparison.library import Factor, folded, look_up, without_version
from motifweb.web.library.index import Family, LibraryIndex
from motifweb.web.library.known import KnownMotif

_MOST_TERMS = 20
_LONGEST_TERM = 200


@dataclass
class LibraryResults:
    """The motifs that fit a text, and the site types, factors and families that it names."""

    motifs: list[KnownMotif] = field(default_factory=list)
    site_types: list[SiteType] = field(default_factory=list)
    factors: list[Factor] = field(default_factory=list)
    families: list[Family] = field(default_factory=list)


def find(index: LibraryIndex, text: str, *, database: str = "", species: str = "") -> LibraryResults:
    """Find what fits a text, in which commas separate alternatives.

    Motifs that a term names come before those that only mention it. A consensus finds its site type.
    """
    terms = [term.strip()[:_LONGEST_TERM] for term in text.split(",") if term.strip()][:_MOST_TERMS]
    sought = set(map(folded, terms)) - {""}
    named_types = [
        each
        for each in site_types().values()
        if each.is_named
        and _is_among(sought, each.label, each.label.partition(" (")[0], *each.aliases, *each.patterns)
    ]
    families = [family for name, family in index.families.items() if _is_among(sought, name)]
    namings = [(term, naming) for term in terms for naming in index.catalogue.factor_index.named(term)]
    factors = [naming.factor for _, naming in namings]
    # CTCF is first of all a factor, and AP-1 a site type.
    exact = [naming.factor for term, naming in namings if naming.factor.key.casefold() == term.casefold()]
    named = [
        *(index.known[motif] for factor in exact for motif in factor.motifs),
        *(known for each in named_types for known in index.members(each)),
        *(index.known[found.motif] for term in terms if (found := look_up(term, index.catalogue))),
        *(index.known[motif] for factor in factors for motif in factor.motifs),
        *(known for family in families for known in family.members),
    ]
    mentioned = [known for term in terms for known in _mentioning(index, term)]
    motifs = [
        known
        for known in (dict.fromkeys([*named, *mentioned]) if terms else index.known.values())
        if (not database or database in (known.database.name, known.database.part_of))
        and (not species or species in known.evidence.species)
    ]
    shown = set(motifs)
    return LibraryResults(
        motifs,
        [
            each
            for each in named_types
            if not (database or species) or shown.intersection(index.members(each))
        ],
        [each for each in dict.fromkeys(factors) if any(index.known[m] in shown for m in each.motifs)],
        [family for family in families if shown.intersection(family.members)],
    )


def _is_among(sought: set[str], *names: str) -> bool:
    """Whether one of these names is sought, with or without the noun that ends it."""
    bare = (name.removesuffix(" site").removesuffix(" factors").removesuffix("-related") for name in names)
    return not sought.isdisjoint(map(folded, (*names, *bare)))


def _mentioning(index: LibraryIndex, term: str) -> list[KnownMotif]:
    words = without_version(term).casefold().split()
    found = list(index.texts.items())
    for word in dict.fromkeys(words):
        found = [(known, text) for known, text in found if word in text]
    return sorted(
        (known for known, _ in found), key=lambda k: words[0] not in k.motif.display_name.casefold()
    )
