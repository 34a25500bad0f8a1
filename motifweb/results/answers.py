"""An identity as pages and figures show it."""

from comparison import Motif
from comparison.interpret.identity import Identity, Site
from comparison.interpret.statuses import is_named
from motifweb.figures import Alignment, Mark, text
from motifweb.results.input_motifs import label

# No model earns "100%".
_SUREST = 0.999


def is_drawn(identity: Identity, site: Site) -> bool:
    """Tell whether a page draws the site's known motif: the answer names it, or it is near an unknown."""
    return is_named(identity) or (identity.verdict == "unknown" and site.is_near)


def sureness(identity: Identity) -> str:
    """The confidence of a named site as a percentage or, where it is not calibrated, in words."""
    if not is_named(identity):
        return ""
    return identity.grade if identity.confidence is None else text.percent(min(identity.confidence, _SUREST))


def marks(identity: Identity) -> list[Mark]:
    """A composite's parts, or a repeat's span."""
    if identity.verdict == "composite":
        return [Mark(site.start, site.stop, site.label) for site in identity.sites]
    return [Mark(*identity.span, identity.label)] if identity.span else []


def site_alignment(motif: Motif, site: Site) -> Alignment:
    """Align the motif with the best motif of the site's likeliest factor, or with an element's consensus."""
    best = site.best
    return Alignment(motif, best.motif, best.offset, best.orientation, label(motif), label(best.motif))
