"""Reasons to distrust a result, as sentences. The site, the command and Python all give these."""

from collections.abc import Iterable, Sequence

from comparison.database import Database
from comparison.jaccard.curve import TIED_FACTOR
from comparison.library import Organism
from comparison.motif import Motif
from comparison.tomtom import METRICS, SearchOptions
from comparison.wording import counted, plain, some_of

# With fewer targets there are too few columns to estimate the null from.
FEW_TARGETS = 50
_FLAT_BITS = 3
# Faint columns add up in a wide motif, though none of them says anything.
_FAINT_COLUMN_BITS = 0.3
# BLiC and LLR sum over sites, so past this depth the number of sites outweighs the letters.
_DEEP_SITES = 100
_DEPTH_BOUND_METRICS = ("blic1", "blic5", "llr1", "llr5")


def is_flat(motif: Motif) -> bool:
    """Tell whether a motif prefers no letter enough for a match to mean anything."""
    bits = motif.information
    return bool(bits.sum() < _FLAT_BITS or bits.max() < _FAINT_COLUMN_BITS)


def motif_cautions(motifs: Iterable[Motif]) -> list[str]:
    """List the cautions about the motifs themselves, whatever they are compared with."""
    flat = [motif for motif in motifs if is_flat(motif)]
    if not flat:
        return []
    # A motif finder writes letter frequencies, so its own file cannot be the wrong export.
    if all(motif.discovery and motif.discovery.finder for motif in flat):
        advice = "The motif finder probably described background sequence, not a binding site."
    else:
        advice = "Check that the sites were aligned, and that the numbers are not contribution scores."
    names, verb = some_of([f"“{motif.id}”" for motif in flat]), "is" if len(flat) == 1 else "are"
    return [
        f"{names} {verb} nearly flat: no position clearly prefers a letter. A match then means little, "
        f"however small its E value. {advice}"
    ]


def set_cautions(motifs: Sequence[Motif], both_strands: bool = True) -> list[str]:
    """List the cautions about comparing these motifs with each other, as a pair or in a clustering."""
    alphabets = _alphabets(motifs)
    return motif_cautions(motifs) + _strands(alphabets, alphabets, both_strands)


def scan_cautions(queries: Sequence[Motif], database: Database, both_strands: bool = True) -> list[str]:
    """List the cautions about a search of these queries by Jaccard similarity."""
    targets = database.prepared("alphabets", lambda: _alphabets(database))
    return motif_cautions(queries) + _strands(_alphabets(queries), targets, both_strands)


def search_cautions(
    queries: Sequence[Motif], database: Database, options: SearchOptions | None = None
) -> list[str]:
    """List the reasons to distrust a Tomtom search, without running it.

    Parameters
    ----------
    queries : sequence of Motif
        The motifs to search with.
    database : Database
        The targets.
    options : SearchOptions, optional
        The search's options, if they are not the defaults.

    Returns
    -------
    list of str
        Sentences for the user, about flat queries, few targets, RNA against DNA, or an unsuitable metric.

    Examples
    --------
    >>> flat = Motif.from_probabilities("flat", [[0.26, 0.24, 0.25, 0.25]] * 12)
    >>> search_cautions([flat], Database.bundled("jaspar2026-core"))[0][:21]
    '“flat” is nearly flat'
    """
    options = options or SearchOptions()
    return [
        *scan_cautions(queries, database, options.both_strands),
        *_few_targets(database),
        *_depth(queries, database, options),
    ]


def organism_caution(other: Organism) -> str:
    """Say that a run seems to come from this organism, and not from the chosen one."""
    return (
        f"These motifs look like those of {other.name} ({other.species}), which you did not choose. "
        "If that is where they come from, the names given here may be wrong."
    )


def coarsening_cautions(asked: float, used: float) -> list[str]:
    """Give a caution if the work limit lowered the discretisation of a Jaccard similarity."""
    if used >= asked:
        return []
    return [
        f"To stay within the work limit, Jaccard similarity of the widest motifs was computed at a "
        f"discretisation as low as {used:g}, not {asked:g}. Those values are approximate."
    ]


def tie_caution(name: str, asked: float, reached: float) -> str:
    """Explain why a motif's threshold has a P value far above the one asked for, or give "" if it has not."""
    if reached < TIED_FACTOR * asked:
        return ""
    return (
        f"No score threshold gives {name} a P value of {plain(asked)}, so MACRO-APE's method uses the next "
        f"one, P = {reached:.2g}. That can lower the similarity a great deal."
    )


def _alphabets(motifs: Iterable[Motif]) -> set[str]:
    return {motif.alphabet.name for motif in motifs}


def _strands(queries: set[str], targets: set[str], both_strands: bool) -> list[str]:
    if both_strands and queries | targets == {"dna", "rna"}:
        return ["RNA was compared with DNA by reading U as T, on one strand."]
    return []


def _few_targets(database: Database) -> list[str]:
    if len(database) >= FEW_TARGETS:
        return []
    return [
        f"With only {counted(len(database), 'target')}, P and E values are rough, because they are estimated "
        f"from the targets' own columns; {FEW_TARGETS} or more are advised. Jaccard similarity is unaffected."
    ]


def _depth(queries: Sequence[Motif], database: Database, options: SearchOptions) -> list[str]:
    if options.metric not in _DEPTH_BOUND_METRICS:
        return []
    sides = ((queries, "query", "queries"), (database, "target", "targets"))
    deep = [
        counted(number, *nouns)
        for motifs, *nouns in sides
        if (number := sum(motif.sites > _DEEP_SITES for motif in motifs))
    ]
    if not deep:
        return []
    return [
        f"The metric {options.metric} ({METRICS[options.metric].title}) suits only motifs of few sites, and "
        f"here {some_of(deep)} would be scored with more than {_DEEP_SITES}. Matches then follow the number "
        "of sites more than the letters. Use Euclidean distance (ed) to name a motif."
    ]
