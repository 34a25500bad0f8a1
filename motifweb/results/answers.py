"""An identity as pages and figures show it."""

from collections.abc import Callable

from comparison import Motif
from comparison.interpret.identity import Identity, Site
from comparison.interpret.run import RunGroup, RunMotif, finder_figures
from motifweb.figures import Alignment, Mark, StackedMotif, SummaryRow, text
from motifweb.results.input_motifs import label

VERDICTS = {
    "known": "Known",
    "composite": "Composite",
    "unknown": "No convincing match",
    "elsewhere": "Known in another database",
    "new": "May be new",
    "noise": "Likely noise",
    "repeat": "Repeat",
    "uninformative": "Too flat",
}
# No model earns "100%".
_SUREST = 0.999


def is_named(identity: Identity) -> bool:
    return identity.verdict in ("known", "composite")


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


def member_stack(group: RunGroup, url_of: Callable[[RunMotif], str]) -> list[StackedMotif]:
    """The merged motif, and then each member in line with it."""
    lines = [StackedMotif(group.merged, "Merged", note=f"{group.merged.sites:,.0f} sites")]
    for member, (offset, orientation) in zip(group.members, group.placements, strict=True):
        identity = member.identity
        notes = [
            "central" if member is group.centre else "",
            sureness(identity)
            if identity.label == group.identity.label
            else f"{identity.label} {sureness(identity)}".strip(),
            *finder_figures(member.motif),
        ]
        note = " · ".join(filter(None, notes))
        lines.append(StackedMotif(member.motif, member.motif.id, offset, orientation, note, url_of(member)))
    return lines


def summary_row(group: RunGroup) -> SummaryRow:
    motif, identity = group.lead.motif, group.identity
    best = identity.sites[0].best if is_named(identity) else None
    return SummaryRow(
        motif,
        motif.id,
        identity=identity.label,
        confidence=sureness(identity),
        known=best.motif if best else None,
        known_name=best.motif.display_name if best else "",
        offset=best.offset if best else 0,
        orientation=best.orientation if best else "+",
        members=len(group.members),
        finder_figure=next(iter(finder_figures(motif)), "")
        + ("" if group.lead.is_significant else " (n.s.)"),
        marks=marks(identity),
    )
