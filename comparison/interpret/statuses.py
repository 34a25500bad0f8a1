"""Give each motif of a run its status: known, a fragment, weak, an artefact, or unexplained."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from comparison.grouping import MotifGroup
from comparison.interpret.fragments import Parent, Parents, placed_along, placed_in_frame
from comparison.interpret.identity import Identity
from comparison.interpret.strength import significance_of, strongest_first, unmatched_weakness, weakness
from comparison.motif import Motif

# In the order in which they may speak for a group.
Status = Literal["known", "elsewhere", "new", "unmatched", "artefact", "fragment", "weak"]
# A motif with one of these statuses makes a finding.
COUNTED = ("known", "elsewhere", "new", "unmatched")

METHODS = (
    "Repeats, and motifs that were not significant or rested on few sites, were set aside. A motif that "
    "aligned with part of a stronger motif of its run, or of that motif's known match, was taken as its "
    "fragment. The others were gathered into findings, one for each site type, and ranked by the finder's "
    "figures."
)

# Only the strongest motifs and groups of a run can be parents, which keeps the work linear.
_MOST_PARENTS = 50
# From this confidence, a motif that was identified as another site than its parent is no fragment.
_SURE_CONFIDENCE = 0.95
# A recognised motif that covers this share of the information of its group's strongest is a copy of it.
_WHOLE_SHARE = 2 / 3


@dataclass(frozen=True)
class Assessment:
    """A motif's status in its run.

    `rank` is its place among all motifs by strength, from 0. `reason` says why a weak motif is weak. A
    fragment has a `parent`, which is never a fragment itself. Results of format 2 have no `status`.
    """

    status: Status | None
    rank: int
    reason: str = ""
    parent: Parent | None = None


def is_named(identity: Identity) -> bool:
    """Whether the identity names one site or two."""
    return identity.verdict in ("known", "composite")


def site_types_of(identity: Identity) -> tuple[str, ...]:
    """Return what two named identities have in common if they are the same site, or the same composite."""
    return tuple(sorted(site.site_type or site.label for site in identity.sites))


def run_names(motifs: Sequence[Motif]) -> tuple[str, ...]:
    """Return the names of the runs that the motifs came from, in order.

    Three or more files of one motif each are taken as one run without a name, as some finders write so.
    """
    names = tuple(dict.fromkeys(motif.run for motif in motifs))
    return ("",) if len(names) == len(motifs) > 2 else names


def assess(
    motifs: Sequence[Motif],
    identities: Sequence[Identity],
    groups: Sequence[MotifGroup],
    both_strands: bool = True,
) -> list[Assessment]:
    """Give each motif its status, judging it only against the stronger motifs of its own run."""
    order, is_pooled = strongest_first(motifs), len(run_names(motifs)) == 1
    runs: dict[tuple[str, int], list[int]] = defaultdict(list)
    for index in order:
        runs["" if is_pooled else motifs[index].run, len(motifs[index].alphabet)].append(index)
    assessor = _Assessor(motifs, identities, groups, order)
    for members in runs.values():
        assessor.fold_fragments(members, both_strands)
    assessor.deny_novelty_to_copies()
    return assessor.assessments


def _alone(motif: Motif, identity: Identity, rank: int) -> Assessment:
    """The status that a motif has if it is no fragment."""
    if identity.verdict in ("repeat", "uninformative"):
        return Assessment("artefact", rank)
    is_explained = is_named(identity) or identity.elsewhere
    # The motifs of an enrichment table come from a library, and without a site nothing was searched.
    could_be_new = identity.sites and not (motif.discovery and motif.discovery.is_enrichment)
    if reason := weakness(motif) or (unmatched_weakness(motif) if could_be_new and not is_explained else ""):
        return Assessment("weak", rank, reason)
    if is_explained:
        return Assessment("known" if is_named(identity) else "elsewhere", rank)
    # A fungal motif can fall short of being named although its nearest site is likelier right than wrong.
    is_new = could_be_new and significance_of(motif) and identity.grade != "possible"
    return Assessment("new" if is_new else "unmatched", rank)


class _Assessor:
    """Holds the motifs' `assessments`, and revises them in the light of the other motifs."""

    def __init__(
        self,
        motifs: Sequence[Motif],
        identities: Sequence[Identity],
        groups: Sequence[MotifGroup],
        order: Sequence[int],
    ) -> None:
        self._motifs, self._identities, self._groups = motifs, identities, groups
        self._group_of = {index: group for group in groups for index in group.members}
        self._placements = {
            i: at for group in groups for i, at in zip(group.members, group.placements, strict=True)
        }
        ranks = {index: rank for rank, index in enumerate(order)}
        self.assessments = [_alone(motif, identities[i], ranks[i]) for i, motif in enumerate(motifs)]

    def fold_fragments(self, run: Sequence[int], both_strands: bool) -> None:
        """Mark the fragments among one run's motifs, which come strongest first."""
        eligible = [index for index in run if self._may_be_parent(index)]
        heads: dict[MotifGroup, int] = {}
        for index in eligible:
            heads.setdefault(self._group_of[index], index)
        chosen = {*eligible[:_MOST_PARENTS], *list(heads.values())[:_MOST_PARENTS]}
        ranked = {i: (self._motifs[i], self._identities[i]) for i in eligible if i in chosen}
        if not ranked:
            return
        parents = Parents(ranked, both_strands)
        for index in run:
            own, head = self.assessments[index], heads.get(self._group_of[index], index)
            if own.status != "artefact" and not weakness(self._motifs[index]):
                is_copy = self.assessments[head].rank < own.rank
                parent = self._within_group(index, head) if is_copy else parents.find(self._motifs[index])
                if parent and self._may_fold(index, root := self._root(index, parent)):
                    self.assessments[index] = Assessment("fragment", own.rank, parent=root)
            status = self.assessments[index].status
            # A whole copy of the head would add nothing, but a shifted form reaches further along the site.
            if index in ranked and (index == head or status == "fragment"):
                parents.admit(index, with_known=status == "known")

    def deny_novelty_to_copies(self) -> None:
        """Call a motif only unmatched, not new, if another of its group was recognised."""
        for group in self._groups:
            if any(self.assessments[i].status in ("known", "elsewhere", "artefact") for i in group.members):
                for index in group.members:
                    if self.assessments[index].status == "new":
                        self.assessments[index] = replace(self.assessments[index], status="unmatched")

    def _may_be_parent(self, index: int) -> bool:
        if self._identities[index].verdict == "repeat":
            return not weakness(self._motifs[index])
        return self.assessments[index].status in COUNTED

    def _within_group(self, index: int, head: int) -> Parent | None:
        """The strongest motif of the group, unless this one is a recognised copy of the whole of it."""
        motif, stronger = self._motifs[index], self._motifs[head]
        placement = placed_along(self._placements[index], motif.width, self._placements[head], stronger.width)
        bits = stronger.information
        is_whole = bits[max(placement[0], 0) : placement[0] + motif.width].sum() >= _WHOLE_SHARE * bits.sum()
        head_status = self.assessments[head].status
        if is_named(self._identities[index]) and head_status != "fragment":
            return None if is_whole or head_status != "known" else Parent(head, placement)
        return Parent(head, placement)

    def _root(self, index: int, parent: Parent) -> Parent:
        """The same parent or, if that is a fragment, its own."""
        above = self.assessments[parent.motif].parent
        if above is None:
            return parent
        widths = self._motifs[index].width, self._motifs[parent.motif].width
        return Parent(above.motif, placed_in_frame(parent.placement, widths[0], above.placement, widths[1]))

    def _may_fold(self, index: int, parent: Parent) -> bool:
        """Whether the motif's own identity lets it be a fragment of this parent."""
        identity, above = self._identities[index], self._identities[parent.motif]
        if not is_named(identity):
            return True
        said = self._motifs[index].discovery
        # Known motifs in a list or in an enrichment table were chosen, not cut out by a finder.
        if said is None or said.is_enrichment or above.verdict == "repeat":
            return False
        if is_named(above) and site_types_of(identity) == site_types_of(above):
            return True
        if identity.confidence is None:
            return identity.grade == "possible"
        return identity.confidence < _SURE_CONFIDENCE
