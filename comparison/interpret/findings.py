"""The parts of a report: a run's motifs, their groups, and the findings that they add up to."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, get_args

from comparison.grouping import Placement
from comparison.interpret.identity import Identity
from comparison.interpret.statuses import COUNTED, Assessment, Status, is_named, site_types_of
from comparison.interpret.strength import finder_doubt, log_strength
from comparison.jaccard import JaccardOptions
from comparison.motif import Motif

# A motif that has one of these verdicts was recognised, and so outweighs its fainter copies.
_RECOGNISED = ("known", "composite", "repeat")
_PROSPECTS = ("elsewhere", "new", "noise")
_PRECEDENCE = {status: place for place, status in enumerate([*get_args(Status), None])}
_UNNAMED = {"elsewhere": "Known in another database", "new": "May be new", "unmatched": "Unmatched"}


@dataclass(frozen=True)
class BestMatch:
    """A motif's first match in a search.

    Attributes
    ----------
    target : Motif
        The known motif.
    p_value, e_value : float
        Tomtom's significance.
    jaccard : float or None
        Jaccard similarity, or None where the work limit left it out.
    discretization : float
        The discretisation at which `jaccard` was computed.
    site_e_values : tuple of float or None
        For each site of the motif's identity, Tomtom's E value for the known motif that the site is drawn
        against. That need not be `target`. None where it did not pass the search's threshold.
    """

    target: Motif
    p_value: float
    e_value: float
    jaccard: float | None
    discretization: float = JaccardOptions.discretization
    site_e_values: tuple[float | None, ...] = ()


@dataclass(frozen=True, eq=False)
class RunMotif:
    """One motif of a report.

    Attributes
    ----------
    number, group : int
        Its place in the input and the number of its group, both from 1.
    motif : Motif
        The motif. `motif.run` names its run.
    identity : Identity
        What it is when taken alone.
    best : BestMatch or None
        Its first match, if it has any.
    warnings : tuple of str
        The warnings that concern this motif.
    assessment : Assessment
        Its `status` in its run, with its rank by strength and a fragment's parent.
    """

    number: int
    motif: Motif
    identity: Identity
    best: BestMatch | None
    group: int
    warnings: tuple[str, ...]
    assessment: Assessment

    @property
    def status(self) -> Status | None:
        """One of known, fragment, weak, artefact, elsewhere, new and unmatched."""
        return self.assessment.status

    @property
    def is_significant(self) -> bool:
        """False where its finder's own figures say that it may be noise."""
        return not finder_doubt(self.motif)

    @property
    def prospect(self) -> str:
        """What an unmatched motif may be if its run is ignored: "noise", "elsewhere" or "new"."""
        return "noise" if not self.is_significant else "elsewhere" if self.identity.elsewhere else "new"

    @property
    def site_e_values(self) -> tuple[float | None, ...]:
        """Tomtom's E value for the known motif of each site of its identity, or None where there is none."""
        return (self.best and self.best.site_e_values) or (None,) * len(self.identity.sites)


@dataclass(frozen=True, eq=False)
class RunGroup:
    """Motifs of a report that look the same.

    Attributes
    ----------
    number : int
        From 1, in the order of the groups' first members.
    members : tuple of RunMotif
        In the order of the input.
    placements : tuple of (int, str)
        For each member, the column of `merged` at which it starts, and its strand.
    centre : RunMotif
        The member most like the rest.
    merged : Motif
        The mean of the members, or of as much of them as keeps the group's identity.
    """

    number: int
    members: tuple[RunMotif, ...]
    placements: tuple[Placement, ...]
    centre: RunMotif
    merged: Motif

    @cached_property
    def lead(self) -> RunMotif:
        """The member that speaks for the group: the strongest with the identity that most of them have.

        Fragments and weak motifs have no vote while the group has a better member.
        """
        best = min(self.members, key=_precedence).status
        ranked = sorted(
            (each for each in self.members if each.status == best),
            key=lambda each: (each.identity.verdict == "uninformative", each.assessment.rank),
        )
        voters = [each for each in ranked if each.identity.verdict in _RECOGNISED] or ranked[:1]
        votes = Counter(each.identity.label for each in voters)
        return max(voters, key=lambda each: votes[each.identity.label])

    @property
    def identity(self) -> Identity:
        """The identity of its lead."""
        return self.lead.identity

    @property
    def standing(self) -> str:
        """Its verdict or, where that is "unknown", the most hopeful of its members' `prospect`."""
        if self.identity.verdict != "unknown":
            return self.identity.verdict
        return min((each.prospect for each in self.members), key=_PROSPECTS.index)

    @property
    def other_labels(self) -> list[str]:
        """What else its members were recognised as."""
        labels = (each.identity.label for each in self.members if each.identity.verdict in _RECOGNISED)
        return [label for label in dict.fromkeys(labels) if label != self.identity.label]


@dataclass(frozen=True, eq=False)
class Finding:
    """A row of a report: one site, with every motif that shows it or a piece of it.

    Attributes
    ----------
    number : int
        From 1, strongest first. Rows that were set aside are numbered on from the last finding.
    standing : str
        "known", "composite", "elsewhere", "new" or "unmatched". A row that was set aside is "repeat",
        "uninformative" or "noise".
    label : str
        The site's name, or words that say why it has none.
    lead : RunMotif
        The motif that gives the row its identity.
    strongest : RunMotif
        The motif whose figures give the row its place. It is usually the lead.
    motifs : tuple of RunMotif
        All of its motifs, strongest first.
    groups : tuple of RunGroup
        The groups of those of its motifs that are not fragments.
    """

    number: int
    standing: str
    label: str
    lead: RunMotif
    strongest: RunMotif
    motifs: tuple[RunMotif, ...]
    groups: tuple[RunGroup, ...]

    @property
    def identity(self) -> Identity:
        """The identity of its lead."""
        return self.lead.identity

    @property
    def is_counted(self) -> bool:
        """False for a row that was set aside."""
        return self.standing not in ("repeat", "uninformative", "noise")

    @property
    def fragments(self) -> list[RunMotif]:
        """Its motifs that are fragments."""
        return [each for each in self.motifs if each.status == "fragment"]


class Presence(NamedTuple):
    """How one run shows one finding.

    `motif` is the run's strongest motif of that site, which is weak unless the site `is_found`. `strength`
    runs from 0 to 1, which is that of the run's strongest finding.
    """

    run: str
    motif: RunMotif | None
    is_found: bool
    strength: float


def partition(motifs: Sequence[RunMotif], groups: Sequence[RunGroup]) -> list[list[int]]:
    """Sort the motifs' indexes into rows, one for each site: first the findings, then what is set aside.

    Rows, and the motifs within each, come strongest first.
    """
    by_number = {group.number: group for group in groups}

    def key(each: RunMotif) -> Hashable:
        if parent := each.assessment.parent:
            return key(motifs[parent.motif])
        if each.status == "artefact":
            return each.identity.label
        lead = by_number[each.group].lead
        identity = lead.identity if lead.status in COUNTED else each.identity
        return site_types_of(identity) if is_named(identity) else each.group

    rows: dict[Hashable, list[int]] = defaultdict(list)
    for index in sorted(range(len(motifs)), key=lambda index: motifs[index].assessment.rank):
        rows[key(motifs[index])].append(index)

    def place(row: list[int]) -> tuple[bool, int]:
        strongest = _strongest(motifs[index] for index in row)
        return strongest.status not in COUNTED, strongest.assessment.rank

    return sorted(rows.values(), key=place)


def finding_of(number: int, motifs: Sequence[RunMotif], groups: dict[int, RunGroup]) -> Finding:
    """Make a row of these motifs, which come strongest first. `groups` has every group by its number."""
    whole = [each for each in motifs if each.status != "fragment"]
    strongest = _strongest(whole)
    leads = [each for each in whole if each.status in COUNTED and groups[each.group].lead is each]
    lead = min(leads, key=_precedence, default=strongest)
    standing: str = "noise" if lead.status == "weak" else lead.identity.verdict
    standing = str(lead.status) if standing == "unknown" else standing
    own_groups = tuple(groups[each] for each in dict.fromkeys(each.group for each in whole))
    label = _UNNAMED.get(standing, lead.identity.label)
    return Finding(number, standing, label, lead, strongest, tuple(motifs), own_groups)


def presences(findings: Sequence[Finding], runs: Sequence[str]) -> dict[Finding, list[Presence]]:
    """Say how each run shows each finding. P values depend on a run's size, so each run has its own scale."""
    shown: dict[tuple[Finding, str], RunMotif] = {}
    tops: dict[str, float] = defaultdict(float)
    for finding in findings:
        for each in sorted(finding.motifs, key=lambda each: each.status not in COUNTED):
            shown.setdefault((finding, each.motif.run), each)
            if each.status in COUNTED:
                tops[each.motif.run] = max(tops[each.motif.run], _strength(each.motif))

    def presence(run: str, each: RunMotif | None) -> Presence:
        if each is None or each.status not in COUNTED:
            return Presence(run, each, False, 0)
        return Presence(run, each, True, _strength(each.motif) / tops[run] if tops[run] else 1)

    return {finding: [presence(run, shown.get((finding, run))) for run in runs] for finding in findings}


def _precedence(each: RunMotif) -> int:
    return _PRECEDENCE[each.status]


def _strongest(ranked: Iterable[RunMotif]) -> RunMotif:
    """The first motif that counts, or else the first."""
    return min(ranked, key=lambda each: each.status not in COUNTED)


def _strength(motif: Motif) -> float:
    return log_strength(motif) or (motif.discovery and motif.discovery.sites) or 0
