"""Make the report on a run: identify its motifs, match them, group them, and give each its status."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from comparison import grouping
from comparison.database import Database, shared_database
from comparison.errors import LimitError, MotifError
from comparison.interpret import methods, statuses
from comparison.interpret.findings import BestMatch
from comparison.interpret.gene_list import DEFAULT_MIN_EXPRESSION, GeneList, Genes, read_genes
from comparison.interpret.identity import METHODS, Identity, identify, other_organism
from comparison.interpret.merges import with_faithful_merges
from comparison.interpret.run import RunReport
from comparison.jaccard import JaccardOptions, similarities
from comparison.library import current_catalogue
from comparison.library.organisms import Organism
from comparison.motif import Motif
from comparison.tomtom import Match, SearchOptions, iter_search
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
    organism: str | Organism | None = None,
    threads: int = 1,
    warnings: Sequence[str] = (),
    genes: Genes | None = None,
    min_expression: float = DEFAULT_MIN_EXPRESSION,
) -> RunReport:
    """Report on what a motif finder found: each motif's identity and status, and the sites that they show.

    Parameters
    ----------
    motifs : Motif or iterable of Motif
        The finder's motifs. Those with different values of `Motif.run`, as `read_motifs` gives to the motifs
        of several files, are compared run by run.
    database : Database, optional
        The known motifs. By default, the organism's for DNA, and every database of RNA or protein for those.
    organism : str, optional
        A group such as "plants", or a common name such as "mouse" or "yeast". The default is vertebrates.
    threads : int, default 1
        How many cores to use.
    warnings : sequence of str, optional
        Warnings to pass on, such as a `Reading`'s. Each goes to the motifs whose ids it quotes.
    genes : iterable of str, mapping, path or GeneList, optional
        The genes that your cells express, in any form that `read_genes` takes. Factors among them go first.
        They never change a verdict, a label or a confidence.
    min_expression : float, default 1
        The level that a gene must reach, if `genes` has expression levels.

    Returns
    -------
    RunReport

    Raises
    ------
    MotifError
        If there is no motif, or no database of a motif's alphabet.
    FormatError
        If `genes` cannot be read, or holds almost no known gene.
    OptionError
        If the organism is not known, or `threads` is not 1 or more.
    LimitError
        If a motif is more than 100 columns wide.

    Examples
    --------
    >>> from comparison import parse_motifs
    >>> report = report_run(parse_motifs("TGASTCA\\nATGACTCAT\\nACACACACACACAC").motifs)
    >>> report.headline, [len(group.members) for group in report.groups]
    ('3 motifs, 1 finding: 1 known site', [2, 1])
    """
    motifs = [motifs] if isinstance(motifs, Motif) else list(motifs)
    if not motifs:
        raise MotifError("A report needs at least one motif.")
    if database is None:
        catalogue = current_catalogue()
        database = shared_database(
            tuple(map(catalogue.info, catalogue.require_default_names(motifs, organism)))
        )
    listed = (
        None if genes is None else read_genes(genes, min_expression, organism=organism, database=database)
    )
    identities = identify(motifs, database, organism=organism, threads=threads)
    results = iter_search(motifs, database, _SEARCH, threads=threads)
    matches = [
        _with_jaccard(result.query, best_match(result.matches, identity))
        for result, identity in zip(results, identities, strict=True)
    ]
    return make_report(
        motifs, identities, matches, database, organism, threads=threads, warnings=warnings, gene_list=listed
    )


def make_report(
    motifs: Sequence[Motif],
    identities: Sequence[Identity],
    matches: Sequence[BestMatch | None],
    database: Database,
    organism: str | Organism | None,
    *,
    both_strands: bool = True,
    threads: int = 1,
    warnings: Sequence[str] = (),
    gene_list: GeneList | None = None,
) -> RunReport:
    """Group and assess motifs that were identified against this database, for this organism."""
    groups = group_run(motifs, identities, both_strands)
    assessments = statuses.assess(motifs, identities, groups, both_strands)
    if gene_list:
        identities = [gene_list.applied_to(each) for each in identities]
    report = RunReport.of(motifs, identities, matches, groups, warnings, assessments=assessments)
    mended = with_faithful_merges(
        report.groups, lambda merged: identify(merged, database, organism=organism, threads=threads)
    )
    # Noise matches every organism a little, so it would blur what the real motifs show.
    ranked = sorted(report.motifs, key=lambda each: each.assessment.rank)
    real = [each.motif for each in ranked if each.status in statuses.COUNTED]
    return replace(
        report, groups=mended, other_organism=other_organism(real, organism, database), gene_list=gene_list
    )


def group_run(
    motifs: Sequence[Motif], identities: Sequence[Identity], both_strands: bool = True
) -> tuple[grouping.MotifGroup, ...]:
    """Group redundant motifs. Different site types stay apart, as a half-site looks like its whole site."""
    return grouping.group_motifs(
        motifs, both_strands=both_strands, site_types=[_firm_site_types(each) for each in identities]
    )


def with_run_names(motifs: Iterable[Motif], names: Mapping[str, str]) -> list[Motif]:
    """Rename the motifs' runs, from each key of `names` to its value. Runs given one name become one."""
    return [replace(motif, run=names[motif.run]) if names.get(motif.run) else motif for motif in motifs]


def best_match(matches: Sequence[Match], identity: Identity) -> BestMatch | None:
    """Take a query's first match and its sites' E values. Jaccard similarity is not computed."""
    if not matches:
        return None
    first, e_values = matches[0], {match.target: match.e_value for match in matches}
    of_sites = tuple(e_values.get(site.best.motif) for site in identity.sites)
    return BestMatch(first.target, first.p_value, first.e_value, None, site_e_values=of_sites)


def cluster_name(identity: Identity) -> str:
    """Name a cluster by its identity, with a question mark if that is unsure. Empty if it is unknown."""
    if identity.verdict == "unknown":
        return ""
    return identity.label if _is_firm(identity) else f"{identity.label}?"


def methods_of(
    report: RunReport, database: Database, names: Sequence[str], *, is_trimmed: bool
) -> methods.Methods:
    """Write the methods paragraph for what `report_run` made from the databases or files with these names."""
    backgrounds = {
        each.motif: each.motif.alphabet.background(each.motif.background).tolist() for each in report.motifs
    }
    steps = [each.best.discretization for each in report.motifs if each.best]
    return (
        methods.of_search(backgrounds, database, _SEARCH, *methods.sources_of(database, names))
        + methods.of_jaccard(_JACCARD, min(steps, default=_JACCARD.discretization))
        + run_methods(len(report.motifs), report.gene_list)
        + methods.of_trimming(is_trimmed)
    )


def naming_methods(sources: Sequence[methods.Source]) -> methods.Methods:
    """Describe how clusters were named."""
    named = (
        "Each cluster's members were merged, weighted by their sites, and the merged motif was identified "
        f"against {some_of([each.title for each in sources], len(sources))}. A question mark follows a name "
        f"whose confidence is under {_FIRM_CONFIDENCE:.0%}."
    )
    return methods.Methods.of([named, METHODS], [each.citation for each in sources])


def run_methods(motif_count: int, gene_list: GeneList | None = None) -> methods.Methods:
    """Describe identification and, where there are several motifs, grouping and statuses."""
    grouped = [
        grouping.methods(motif_count),
        "Motifs that were firmly identified as different site types were kept apart, and a group takes the "
        "identity of most of its recognised members.",
        statuses.METHODS,
    ]
    return methods.Methods.of(
        [METHODS, *([gene_list.methods] if gene_list else []), *(grouped if motif_count > 1 else [])]
    )


def _is_firm(identity: Identity) -> bool:
    if identity.confidence is None:
        return identity.grade != "possible"
    return identity.confidence >= _FIRM_CONFIDENCE


def _firm_site_types(identity: Identity) -> tuple[str, ...] | None:
    if identity.verdict == "repeat":
        return ("repeat",)
    return statuses.site_types_of(identity) if statuses.is_named(identity) and _is_firm(identity) else None


def _with_jaccard(query: Motif, best: BestMatch | None) -> BestMatch | None:
    if best is None:
        return None
    try:
        [sites] = similarities(query, [best.target], _JACCARD)
    except LimitError:
        return best
    return replace(best, jaccard=sites.jaccard, discretization=sites.discretization)
