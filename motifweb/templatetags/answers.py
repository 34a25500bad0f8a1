"""Identities and links into the library, for templates. Standalone pages load these too."""

from typing import TYPE_CHECKING
from urllib.parse import urlencode

from django import template
from django.urls import reverse
from django.utils.safestring import SafeString

from comparison import Motif
from comparison.interpret.identity import Candidate, Identity, is_typed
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


@register.simple_tag
def candidate_url(candidate: Candidate) -> str:
    return factor_url(candidate.gene, candidate.motif)


def _library_url(route: str, name: str, motif: Motif) -> str:
    return f"{reverse(route, args=[name])}?{urlencode({'database': motif.database})}"
