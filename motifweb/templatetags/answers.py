"""Identities and links into the library, for templates. Standalone pages load these too."""

from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import urlencode

from django import template
from django.urls import reverse
from django.utils.safestring import SafeString

from comparison import Motif
from comparison.interpret.identity import Identity, Site, is_typed
from comparison.interpret.statuses import is_named
from comparison.interpret.strength import finder_figures
from comparison.library import families_in
from motifweb.figures import page
from motifweb.figures.page import Size
from motifweb.results import answers
from motifweb.results.input_motifs import label
from motifweb.results.records import OWN_DATABASE

if TYPE_CHECKING:  # It needs Django's models, which a standalone page has not set up.
    from motifweb.results.evidence import Evidence

_SURE = 0.9

register = template.Library()
register.filter(is_named)
register.filter(answers.sureness)
register.filter(finder_figures)


@register.filter
def sureness_level(identity: Identity) -> str:
    return "graded" if identity.confidence is None else "high" if identity.confidence >= _SURE else "middling"


@register.simple_tag
def aligned_sites(evidence: "Evidence", size: Size) -> SafeString:
    """Draw the query above the known motif of each of its answer's sites."""
    return page.alignment(*evidence.alignments, marks=evidence.marks, size=size)


@register.filter
def has_counted_sites(motif: Motif) -> bool:
    """Tell a real number of sites from the one that is assumed for a consensus string."""
    return motif.counts is not None or not is_typed(motif)


@register.simple_tag
def marked_logo(motif: Motif, identity: Identity, size: Size) -> SafeString:
    return page.logo(motif, label(motif), marks=answers.marks(identity), size=size)


@register.filter
def in_library(motif: Motif) -> bool:
    return motif.database not in ("", OWN_DATABASE)


@register.filter
def families(motif: Motif) -> tuple[str, ...]:
    return families_in(motif.family or motif.tf_class)


@register.simple_tag
def motif_url(motif: Motif) -> str:
    return _library_url("motif", motif.id, motif)


@register.simple_tag
def factor_url(gene: str, motif: Motif) -> str:
    """The page of one of the motif's factors or, where it names none, its own."""
    return _library_url("factor", gene, motif) if motif.genes else motif_url(motif)


class ShownFactor(NamedTuple):
    """A factor as a page lists it. `share` is None beyond a site's ten candidates."""

    gene: str
    share: float | None
    motif: Motif
    is_unlisted: bool = False


@register.filter
def factors_to_show(site: Site, most: int) -> list[ShownFactor]:
    """Choose a site's likeliest factors. With a gene list, its likeliest listed ones come before those.

    So a list hides no factor that the page would show without it.
    """
    likeliest = sorted(site.candidates, key=lambda each: -each.share)[:most]
    genes = dict.fromkeys([*(site.listed_genes or ())[:most], *(each.gene for each in likeliest)])
    known = {each.gene: each for each in site.candidates}
    return [
        ShownFactor(
            gene,
            known[gene].share if gene in known else None,
            known.get(gene, site.best).motif,
            is_unlisted=site.listed_genes is not None and gene not in site.listed_genes,
        )
        for gene in genes
    ]


def _library_url(route: str, name: str, motif: Motif) -> str:
    return f"{reverse(route, args=[name])}?{urlencode({'database': motif.database})}"
