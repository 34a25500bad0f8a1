"""The comparisons as `comparison` offers them to Python: the same work, with the site's warnings."""

import warnings
from collections.abc import Callable, Iterable
from functools import wraps
from inspect import signature
from typing import Any, ParamSpec, TypeVar

from comparison import clustering, jaccard, tomtom
from comparison.database import Database
from comparison.interpret import identity, reporting
from comparison.interpret.cautions import scan_cautions, search_cautions, set_cautions
from comparison.interpret.gene_list import DEFAULT_MIN_EXPRESSION, Genes, read_genes
from comparison.interpret.run import RunReport
from comparison.library.organisms import Organism
from comparison.motif import Motif

P = ParamSpec("P")
T = TypeVar("T")


class ComparisonWarning(UserWarning):
    """A result that was computed as asked, but may mislead."""


def _with_warnings(
    function: Callable[P, T], cautions: Callable[[T, dict[str, Any]], list[str]]
) -> Callable[P, T]:
    """`cautions` is given the function's result, and its arguments by name."""
    parameters = signature(function)

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> T:
        result = function(*args, **kwargs)
        given = parameters.bind(*args, **kwargs).arguments
        for caution in cautions(result, given | given.get("options", {})):
            warnings.warn(caution, ComparisonWarning, stacklevel=2)
        return result

    call.__module__ = __name__  # Pickle finds a function by its module and name.
    return call


def _of_search(results: list[tomtom.SearchResult], given: dict[str, Any]) -> list[str]:
    queries = [result.query for result in results]
    return search_cautions(queries, given["database"], results[0].options) if results else []


def _of_scan(_: object, given: dict[str, Any]) -> list[str]:
    database: Database = given["database"]
    return scan_cautions([given["query"]], database, given.get("both_strands", True))


def _of_pair(_: object, given: dict[str, Any]) -> list[str]:
    return set_cautions([given["query"], given["target"]], given.get("both_strands", True))


def _of_clustering(found: clustering.Clustering, given: dict[str, Any]) -> list[str]:
    return set_cautions(found.motifs, given.get("both_strands", True))


def _of_report(report: RunReport, given: dict[str, Any]) -> list[str]:
    return list(report.gene_list.warnings) if report.gene_list else []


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
    identities = identity.identify(motifs, database, organism=organism, threads=threads)
    if listed is None:
        return identities
    for caution in listed.warnings:
        warnings.warn(caution, ComparisonWarning, stacklevel=2)
    return [listed.applied_to(each) for each in identities]


report_run = _with_warnings(reporting.report_run, _of_report)
search = _with_warnings(tomtom.search, _of_search)
jaccard_scan = _with_warnings(jaccard.jaccard_scan, _of_scan)
jaccard_similarity = _with_warnings(jaccard.jaccard_similarity, _of_pair)
jaccard_curve = _with_warnings(jaccard.jaccard_curve, _of_pair)
cluster = _with_warnings(clustering.cluster, _of_clustering)
