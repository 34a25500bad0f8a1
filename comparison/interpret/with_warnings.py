"""The public functions of `comparison`, which give the site's cautions as Python warnings.

The site and the command call the functions behind these, and show the same cautions in their own way.
"""

import warnings
from collections.abc import Callable, Iterable
from functools import wraps
from inspect import signature
from typing import Any, ParamSpec, TypeVar

from comparison import clustering, jaccard, tomtom
from comparison.database import Database, default_database
from comparison.errors import ComparisonWarning
from comparison.interpret import identity, reporting
from comparison.interpret.cautions import (
    motif_cautions,
    organism_caution,
    scan_cautions,
    search_cautions,
    set_cautions,
)
from comparison.interpret.gene_list import DEFAULT_MIN_EXPRESSION, GeneList, Genes, read_genes
from comparison.interpret.run import RunReport
from comparison.library.organisms import Organism
from comparison.motif import Motif

P = ParamSpec("P")
T = TypeVar("T")
Arguments = dict[str, Any]


def _with_warnings(function: Callable[P, T], cautions: Callable[[T, Arguments], list[str]]) -> Callable[P, T]:
    """Wrap a function so that it warns. `cautions` is given its result, and all its arguments by name."""
    parameters = signature(function)

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> T:
        result = function(*args, **kwargs)
        bound = parameters.bind(*args, **kwargs)
        bound.apply_defaults()
        _warn(cautions(result, bound.arguments))
        return result

    call.__module__ = __name__  # Pickle finds a function by its module and name.
    return call


def _warn(cautions: Iterable[str]) -> None:
    """Give each caution once, as a warning about the line that called the public function."""
    for caution in dict.fromkeys(cautions):
        warnings.warn(caution, ComparisonWarning, stacklevel=3)


def _of_search(results: list[tomtom.SearchResult], given: Arguments) -> list[str]:
    queries = [result.query for result in results]
    return search_cautions(queries, given["database"], results[0].options) if results else []


def _of_scan(_: object, given: Arguments) -> list[str]:
    return scan_cautions([given["query"]], given["database"], given["both_strands"])


def _of_pair(_: object, given: Arguments) -> list[str]:
    return set_cautions([given["query"], given["target"]], given["both_strands"])


def _of_clustering(result: clustering.Clustering, given: Arguments) -> list[str]:
    return set_cautions(result.motifs, given["both_strands"])


def _of_report(report: RunReport, given: Arguments) -> list[str]:
    motifs = [each.motif for each in report.motifs]
    return _of_run(motifs, given["database"], given["organism"], report.other_organism, report.gene_list)


def _of_run(
    motifs: list[Motif],
    database: Database | None,
    organism: str | Organism | None,
    other: Organism | None,
    genes: GeneList | None,
) -> list[str]:
    """List the cautions about identifying these motifs. `other` is the organism that they seem to be of."""
    cautions = [f'{organism_caution(other)} To search again, pass organism="{other.name}".'] if other else []
    for alphabet in dict.fromkeys(motif.alphabet for motif in motifs):
        queries = [motif for motif in motifs if motif.alphabet == alphabet]
        targets = database or default_database([alphabet], organism)
        is_comparable = targets and len(targets.alphabet) == len(alphabet)
        cautions += (
            search_cautions(queries, targets) if targets and is_comparable else motif_cautions(queries)
        )
    return [*cautions, *(genes.warnings if genes else ())]


def identify(
    motifs: Motif | Iterable[Motif],
    database: Database | None = None,
    *,
    organism: str | Organism | None = None,
    threads: int = 1,
    genes: Genes | None = None,
    min_expression: float = DEFAULT_MIN_EXPRESSION,
) -> list[identity.Identity]:
    """Say what each motif is, and how sure that is. Only the matrices count, never a motif's name.

    Parameters
    ----------
    motifs : Motif or iterable of Motif
        The motifs to identify.
    database : Database, optional
        The known motifs. By default, the organism's for DNA, and every database of RNA or protein for those.
    organism : str, optional
        A group such as "plants", or a common name such as "mouse" or "yeast". The default is vertebrates.
    threads : int, default 1
        How many cores to use.
    genes : iterable of str, mapping, path or GeneList, optional
        The genes that your cells express, in any form that `read_genes` takes. Factors among them go first.
        They never change a verdict, a label or a confidence.
    min_expression : float, default 1
        The level that a gene must reach, if `genes` has expression levels.

    Returns
    -------
    list of Identity
        One for each motif, in their order.

    Raises
    ------
    FormatError
        If `genes` cannot be read, or holds almost no known gene.
    LimitError
        If a motif is more than 100 columns wide.
    OptionError
        If the organism is not known, or `threads` is not 1 or more.

    Examples
    --------
    >>> from comparison import parse_motifs
    >>> [answer] = identify(parse_motifs("TGASTCA").motifs, genes=["Batf", "Sox2"])
    >>> answer.verdict, answer.label, answer.listed_factors
    ('known', 'AP-1 site', 'BATF')
    """
    listed = (
        None if genes is None else read_genes(genes, min_expression, organism=organism, database=database)
    )
    motifs = [motifs] if isinstance(motifs, Motif) else list(motifs)
    identities = identity.identify(motifs, database, organism=organism, threads=threads)
    _warn(_of_run(motifs, database, organism, identity.other_organism(motifs, organism, database), listed))
    return [listed.applied_to(each) for each in identities] if listed else identities


report_run = _with_warnings(reporting.report_run, _of_report)
search = _with_warnings(tomtom.search, _of_search)
jaccard_scan = _with_warnings(jaccard.jaccard_scan, _of_scan)
jaccard_similarity = _with_warnings(jaccard.jaccard_similarity, _of_pair)
jaccard_curve = _with_warnings(jaccard.jaccard_curve, _of_pair)
cluster = _with_warnings(clustering.cluster, _of_clustering)
