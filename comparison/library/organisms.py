"""The groups of organisms that a user can choose. The choice sets the databases and the names of sites."""

from collections.abc import Collection
from dataclasses import dataclass
from difflib import get_close_matches

from comparison.errors import OptionError


@dataclass(frozen=True)
class Organism:
    """A group of organisms whose transcription factors share one set of databases.

    Attributes
    ----------
    name
        The group's key, such as "plants".
    species
        Its most studied species, as shown beside the name.
    databases
        The names of the DNA databases to search. Those that are not installed are left out.
    aliases
        Other names that choose this group, in lower case.
    """

    name: str
    species: str
    databases: tuple[str, ...]
    aliases: tuple[str, ...]

    @property
    def title(self) -> str:
        return self.name.capitalize()


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


ORGANISMS = {
    each.name: each
    for each in (
        Organism(
            "vertebrates",
            "human, mouse, fish",
            ("jaspar2026-vertebrates", "hocomoco14-core"),
            _names(
                "vertebrate, mammal, mammals, human, homo sapiens, mouse, mus musculus, rat, "
                "rattus norvegicus, zebrafish, danio rerio, fish, chicken, gallus gallus, frog, "
                "xenopus laevis, xenopus tropicalis, pig, sus scrofa, cow, bos taurus, dog, macaque"
            ),
        ),
        Organism(
            "plants",
            "Arabidopsis, rice",
            ("jaspar2026-plants",),
            _names(
                "plant, arabidopsis thaliana, maize, corn, zea mays, rice, oryza sativa, tomato, "
                "solanum lycopersicum, wheat, triticum aestivum, soybean, glycine max, barley, tobacco, "
                "potato, poplar"
            ),
        ),
        Organism(
            "insects",
            "Drosophila",
            ("jaspar2026-insects",),
            _names(
                "insect, fly, flies, fruit fly, drosophila melanogaster, mosquito, anopheles gambiae, "
                "aedes aegypti, bee, apis mellifera, bombyx mori, tribolium castaneum"
            ),
        ),
        Organism(
            "fungi",
            "budding yeast",
            ("jaspar2026-fungi",),
            _names(
                "fungus, yeast, budding yeast, saccharomyces cerevisiae, fission yeast, "
                "schizosaccharomyces pombe, pombe, candida albicans, neurospora crassa, aspergillus nidulans"
            ),
        ),
        Organism(
            "nematodes",
            "C. elegans",
            ("jaspar2026-nematodes",),
            _names("nematode, worm, worms, caenorhabditis elegans"),
        ),
        Organism(
            "urochordates",
            "Ciona",
            ("jaspar2026-urochordates",),
            _names("urochordate, tunicate, tunicates, sea squirt, ciona intestinalis, ciona robusta"),
        ),
        Organism(
            "bacteria",
            "E. coli, B. subtilis",
            ("bacterial-elements", "bacteria"),
            _names(
                "bacterium, escherichia coli, bacillus subtilis, pseudomonas aeruginosa, "
                "salmonella enterica, staphylococcus aureus, mycobacterium tuberculosis"
            ),
        ),
    )
}
DEFAULT_ORGANISM = ORGANISMS["vertebrates"]


def organism_named(name: "str | Organism") -> Organism:
    """Find the group that a name means: the group's own name, a common name or a species, in any case.

    >>> [organism_named(name).name for name in ("Human", "arabidopsis", "E. coli", "S_cerevisiae")]
    ['vertebrates', 'plants', 'bacteria', 'fungi']
    """
    if isinstance(name, Organism):
        return name
    if found := _BY_SPELLING.get(_letters(str(name))):
        return found
    known = [alias for each in ORGANISMS.values() for alias in (each.name, *each.aliases)]
    hint = "".join(
        f" Did you mean {each}?" for each in get_close_matches(str(name)[:80].lower(), known, 1, 0.8)
    )
    raise OptionError(
        f"“{str(name)[:80]}” is not an organism that motifweb knows.{hint} "
        f"Choose the nearest of {', '.join(ORGANISMS)}."
    )


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _spellings(alias: str) -> list[str]:
    """List the ways to write a name. A species is also known by its genus, and as "E. coli" is."""
    genus, _, species = alias.partition(" ")
    is_species = species and genus not in ("fruit", "budding", "fission", "sea")
    return [_letters(alias), *([genus, genus[0] + species] if is_species else [])]


_BY_SPELLING = {
    spelling: each
    for each in ORGANISMS.values()
    for alias in (each.name, *each.aliases)
    for spelling in _spellings(alias)
}


def organism_of(databases: Collection[str]) -> Organism | None:
    """Find the one organism whose databases are among these, or None if there are several or none.

    >>> organism_of(["jaspar2026-fungi", "cisbp"]).name
    'fungi'
    """
    owners = [each for each in ORGANISMS.values() if any(name in databases for name in each.databases)]
    return owners[0] if len(owners) == 1 else None
