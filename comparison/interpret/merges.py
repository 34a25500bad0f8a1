"""Check that each group's merged motif is identified as the group is, and mend those that are not."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from comparison.grouping.merging import merged_with_start
from comparison.interpret.findings import RunGroup
from comparison.interpret.identity import Identity
from comparison.interpret.statuses import is_named
from comparison.motif import Motif

Identifier = Callable[[Sequence[Motif]], Sequence[Identity]]

# How much of its lead's confidence a merged motif may lose.
_MOST_LOSS = 0.05


def with_faithful_merges(groups: Sequence[RunGroup], identify: Identifier) -> tuple[RunGroup, ...]:
    """Return the groups, each with the first of three merged motifs that keeps its identity.

    The first is the mean of all members. Shifted members can add flanks that hide the site, so the second is
    the mean of the members that share the lead's identity, within the lead's columns. The last is the lead.
    Each carries its lead's figures from the finder.
    """
    mended = {group.number: group for group in groups}
    doubtful = [group for group in groups if len(group.members) > 1]
    for mend in (_within_lead, _as_lead):
        identities = identify([group.merged for group in doubtful])
        doubtful = [
            mend(g) for g, now in zip(doubtful, identities, strict=True) if not _keeps(g.identity, now)
        ]
        mended |= {group.number: group for group in doubtful}
    return tuple(
        replace(group, merged=replace(group.merged, discovery=group.lead.motif.discovery))
        if len(group.members) > 1
        else group
        for group in mended.values()
    )


def _keeps(identity: Identity, merged: Identity) -> bool:
    if merged.label != identity.label:
        return False
    if not is_named(identity) or identity.confidence is None:
        return True
    return (merged.confidence or 0) >= identity.confidence - _MOST_LOSS


def _within_lead(group: RunGroup) -> RunGroup:
    start, width = group.placements[group.members.index(group.lead)][0], group.lead.motif.width
    parts, offsets = [], []
    for member, (offset, orientation) in zip(group.members, group.placements, strict=True):
        first, last = max(start - offset, 0), min(start + width - offset, member.motif.width)
        if member.identity.label == group.identity.label and first < last:
            oriented = member.motif.reverse_complement() if orientation == "-" else member.motif
            parts.append(oriented.columns(first, last))
            offsets.append(offset + first)
    merged, left = merged_with_start(parts, [(offset, "+") for offset in offsets], group.merged.id)
    return _with_merged(group, merged, left)


def _as_lead(group: RunGroup) -> RunGroup:
    start, orientation = group.placements[group.members.index(group.lead)]
    lead = group.lead.motif
    return _with_merged(group, lead.reverse_complement() if orientation == "-" else lead, start)


def _with_merged(group: RunGroup, merged: Motif, start: int) -> RunGroup:
    """The group with another merged motif, which starts at this column of the present one."""
    placements = tuple((offset - start, orientation) for offset, orientation in group.placements)
    return replace(group, merged=merged, placements=placements)
