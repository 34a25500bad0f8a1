"""Make the report on a run: identify its motifs, find their best matches, and group them."""

from collections.abc import Iterable, Sequence

from comparison import grouping
from comparison.database import Database
from comparison.errors import LimitError, MotifError
from comparison.interpret import methods
from comparison.interpret.identity import DEFAULT_NAMES, METHODS, Identity, default_database, identify
from comparison.interpret.run import BestMatch, RunReport
from comparison.jaccard import JaccardOptions, similarities
from comparison.library import current_catalogue
from comparison.motif import Motif
from comparison.tomtom import SearchOptions, SearchResult, iter_search
from comparison.wording import some_of

# The site's defaults, so that a report is the same there.
_SEARCH = SearchOptions(threshold=10, threshold_type="evalue", min_overlap=5)
_JACCARD = JaccardOptions()
# A less certain identity keeps no motif from its look-alikes, and names a cluster only with a question mark.
_FIRM_CONFIDENCE = 0.8


def report_run(
    motifs: Motif | Iterable[Motif],
    database: Database | None = None,
    *,
    threads: int = 1,
    warnings: Sequence[str] = (),
) -> RunReport:
    """The report on a motif finder's run: each motif's identity and best match, and groups of redundant ones.

    The default `database` is that of `identify`. Each of `warnings`, such as a `Reading`'s, goes to the
    motifs whose ids it quotes.

    >>> from comparison import parse_motifs
    >>> report = report_run(parse_motifs("TGASTCA\\nATGACTCAT\\nACACACACACACAC").motifs)
    >>> report.headline, [len(group.members) for group in report.groups]
    ('3 motifs: 1 kind of known site, 1 repeat', [2, 1])
    """
    motifs = [motifs] if isinstance(motifs, Motif) else list(motifs)
    if not motifs:
        raise MotifError("A report needs at least one motif.")
    if database is None:
        is_dna = motifs[0].alphabet.is_double_stranded
        database = default_database() if is_dna else Database.named(*default_databases(motifs[0]))
    identities = identify(motifs, database, threads=threads)
    matches = [_best_match(result) for result in iter_search(motifs, database, _SEARCH, threads=threads)]
    return RunReport.of(motifs, identities, matches, group_run(motifs, identities), warnings)


def group_run(
    motifs: Sequence[Motif], identities: Sequence[Identity], both_strands: bool = True
) -> tuple[grouping.MotifGroup, ...]:
    """By looks alone a half-site would join its whole, and one of two identities would be hidden."""
    return grouping.group_motifs(
        motifs, both_strands=both_strands, kinds=[_kind(each) for each in identities]
    )


def cluster_name(identity: Identity) -> str:
    """An identity where there is no room for its confidence. Empty if nothing was recognised."""
    if identity.verdict == "unknown":
        return ""
    return identity.label if _is_firm(identity) else f"{identity.label}?"


def default_databases(motif: Motif) -> list[str]:
    """JASPAR vertebrates with HOCOMOCO for DNA, and otherwise every database here of the same alphabet."""
    if motif.alphabet.is_double_stranded:
        return list(DEFAULT_NAMES)
    catalogue = current_catalogue()
    if names := [name for name, info in catalogue.databases.items() if info.alphabet == motif.alphabet]:
        return names
    advice = "".join(
        f" Or run: {each.command}" for each in catalogue.installable if each.alphabet == motif.alphabet
    )
    raise MotifError(
        f"“{motif.id}” is {motif.alphabet.label}, and no database here is. Give one of your own.{advice}"
    )


def methods_of(
    report: RunReport, database: Database, names: Sequence[str], *, is_trimmed: bool
) -> methods.Methods:
    """The paragraph for what `report_run` made from the databases or files with these names."""
    backgrounds = {
        each.motif: each.motif.alphabet.background(each.motif.background).tolist() for each in report.motifs
    }
    steps = [each.best.discretization for each in report.motifs if each.best]
    return (
        methods.of_search(backgrounds, database, _SEARCH, *methods.sources_of(database, names))
        + methods.of_jaccard(_JACCARD, min(steps, default=_JACCARD.discretization))
        + run_methods(len(report.motifs))
        + methods.of_trimming(is_trimmed)
    )


def naming_methods(sources: Sequence[methods.Source]) -> methods.Methods:
    """How clusters were named."""
    named = (
        "Each cluster's members were merged, weighted by their sites, and the merged motif was identified "
        f"against {some_of([each.title for each in sources], len(sources))}. A question mark follows a name "
        f"whose confidence is under {_FIRM_CONFIDENCE:.0%}."
    )
    return methods.Methods.of([named, METHODS], [each.citation for each in sources])


def run_methods(motif_count: int) -> methods.Methods:
    """Identification and, where there are several motifs, grouping."""
    grouped = [
        grouping.METHODS,
        "Motifs that were firmly identified as different kinds of site were kept apart, and a group takes "
        "the identity of most of its recognised members.",
    ]
    return methods.Methods.of([METHODS, *(grouped if motif_count > 1 else [])])


def _is_firm(identity: Identity) -> bool:
    if identity.confidence is None:
        return identity.grade != "possible"
    return identity.confidence >= _FIRM_CONFIDENCE


def _kind(identity: Identity) -> tuple[str, ...] | None:
    if identity.verdict == "repeat":
        return ("repeat",)
    if identity.verdict in ("known", "composite") and _is_firm(identity):
        return tuple(sorted(site.site_type or site.label for site in identity.sites))
    return None


def _best_match(result: SearchResult) -> BestMatch | None:
    if not result.matches:
        return None
    best = result.matches[0]
    try:
        [sites] = similarities(result.query, [best.target], _JACCARD)
    except LimitError:
        return BestMatch(best.target, best.p_value, best.e_value, None)
    return BestMatch(best.target, best.p_value, best.e_value, sites.jaccard, sites.discretization)
