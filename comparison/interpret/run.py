"""The report on a motif finder's run: what each motif is, which repeat each other, and which may be new."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from comparison.grouping import MotifGroup, Placement
from comparison.interpret.cautions import motif_cautions
from comparison.interpret.identity import Identity
from comparison.jaccard import JaccardOptions
from comparison.motif import Discovery, Motif
from comparison.wording import counted, power_of_ten

COLUMNS = (
    *("motif_id", "verdict", "label", "confidence", "factors", "group"),
    *("best_match_id", "best_match_name", "e_value", "jaccard"),
    *("finder_e_value", "finder_p_value", "finder_sites", "finder_target_share"),
    *("warning", "grade", "motif_name"),
)
# A motif that has one of these verdicts was recognised, and so outweighs its fainter copies.
_FIRM = ("known", "composite", "repeat")
_PROSPECTS = ("elsewhere", "new", "noise")
_LOG10_SIGNIFICANT = math.log10(0.05)
# HOMER's P values do not allow for the many motifs that it tries. It warns of any above this.
_HOMER_LOG10_P = -12


@dataclass(frozen=True)
class BestMatch:
    """A motif's first match in a search. `jaccard` is None where the work limit left it out."""

    target: Motif
    p_value: float
    e_value: float
    jaccard: float | None
    discretization: float = JaccardOptions.discretization


@dataclass(frozen=True, eq=False)
class RunMotif:
    """One motif of a run. `number` is its place in the input, and `group` that of its group, both from 1."""

    number: int
    motif: Motif
    identity: Identity
    best: BestMatch | None
    group: int
    warnings: tuple[str, ...]

    @property
    def is_significant(self) -> bool:
        """False where its finder's own figures say that it may be noise."""
        return not _finder_doubt(self.motif)

    @property
    def prospect(self) -> str:
        """For a motif that matches nothing: likely "noise", known "elsewhere", or perhaps "new"."""
        return "noise" if not self.is_significant else "elsewhere" if self.identity.elsewhere else "new"


@dataclass(frozen=True, eq=False)
class RunGroup:
    """Motifs of a run that show the same site, in the finder's order.

    Each member has a placement on `merged`, their mean. `centre` is the member most like the rest.
    """

    number: int
    members: tuple[RunMotif, ...]
    placements: tuple[Placement, ...]
    centre: RunMotif
    merged: Motif

    @cached_property
    def lead(self) -> RunMotif:
        """The member that speaks for the group: the first with the identity that most of them have."""
        ranked = sorted(self.members, key=lambda each: each.identity.verdict == "uninformative")
        voters = [each for each in ranked if each.identity.verdict in _FIRM] or ranked[:1]
        votes = Counter(each.identity.label for each in voters)
        return max(voters, key=lambda each: votes[each.identity.label])

    @property
    def identity(self) -> Identity:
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
        labels = (each.identity.label for each in self.members if each.identity.verdict in _FIRM)
        return [label for label in dict.fromkeys(labels) if label != self.identity.label]


@dataclass(frozen=True, eq=False)
class RunReport:
    """Each motif of a run with its identity, in the input's order, and the groups of redundant ones."""

    motifs: tuple[RunMotif, ...]
    groups: tuple[RunGroup, ...]

    @classmethod
    def of(
        cls,
        motifs: Sequence[Motif],
        identities: Sequence[Identity],
        matches: Sequence[BestMatch | None],
        groups: Sequence[MotifGroup],
        warnings: Sequence[str] = (),
    ) -> Self:
        """Each of `warnings` goes to the motifs whose ids it quotes."""
        numbers = {member: number for number, group in enumerate(groups, 1) for member in group.members}
        members = tuple(
            RunMotif(index + 1, motif, identity, best, numbers[index], _warnings(motif, identity, warnings))
            for index, (motif, identity, best) in enumerate(zip(motifs, identities, matches, strict=True))
        )
        return cls(
            members,
            tuple(
                RunGroup(
                    number, tuple(members[i] for i in g.members), g.placements, members[g.centre], g.merged
                )
                for number, g in enumerate(groups, 1)
            ),
        )

    @property
    def headline(self) -> str:
        """The run in a sentence: "67 motifs: 9 kinds of known site, 31 repeats, 4 that may be new"."""
        return f"{counted(len(self.motifs), 'motif')}: {', '.join(phrase for _, phrase in self.findings)}"

    @property
    def findings(self) -> list[tuple[str, str]]:
        """The headline's phrases, each with the `standing` of the groups that it counts."""
        verdicts = Counter(each.identity.verdict for each in self.motifs)
        known = (each.identity.sites[0] for each in self.motifs if each.identity.verdict == "known")
        kinds = len({site.site_type or site.label for site in known})
        # A faint copy of a motif that was recognised is nothing new.
        unnamed = Counter(
            group.standing
            for group in self.groups
            if group.identity.verdict == "unknown"
            for each in group.members
            if each.identity.verdict == "unknown"
        )
        phrases = [
            ("known", kinds, f"{counted(kinds, 'kind')} of known site"),
            ("composite", verdicts["composite"], counted(verdicts["composite"], "composite")),
            ("repeat", verdicts["repeat"], counted(verdicts["repeat"], "repeat")),
            (
                "uninformative",
                verdicts["uninformative"],
                f"{verdicts['uninformative']:,} too flat to identify",
            ),
            ("elsewhere", unnamed["elsewhere"], f"{unnamed['elsewhere']:,} known in another database"),
            ("new", unnamed["new"], f"{unnamed['new']:,} that may be new"),
            ("noise", unnamed["noise"], f"{unnamed['noise']:,} unmatched and not significant"),
        ]
        return [(verdict, phrase) for verdict, number, phrase in phrases if number]

    @property
    def better_databases(self) -> dict[tuple[str, str], int]:
        """The name and title of each unsearched database with better matches, and for how many motifs."""
        pointers = (each.identity.elsewhere for each in self.motifs)
        return dict(Counter((each.database, each.title) for each in pointers if each).most_common())

    def rows(self) -> list[dict[str, Any]]:
        """The table of motifs, with the keys `COLUMNS`. A value that is not known is None."""
        return [dict(zip(COLUMNS, _cells(each), strict=True)) for each in self.motifs]

    def named(self) -> list[Motif]:
        """Every motif, with its id kept and its identity as its name."""
        return [replace(each.motif, name=each.identity.label) for each in self.motifs]

    def merged(self) -> list[Motif]:
        """One motif for each group, named by the group's identity."""
        return [replace(g.merged, id=f"group_{g.number}", name=g.identity.label) for g in self.groups]


def finder_figures(motif: Motif) -> list[str]:
    """What its finder said of a motif, the most telling first.

    >>> said = Discovery("HOMER", log10_p_value=-1234.0, sites=980, target_share=0.451)
    >>> finder_figures(Motif.from_counts("m", [[1, 2, 3, 4]], discovery=said))
    ['P = 1e-1234', '980 sites', '45.1% of targets']
    """
    said = motif.discovery or Discovery()
    values = {"E": said.log10_e_value, "P": said.log10_p_value}
    figures = [f"{letter} = {power_of_ten(value)}" for letter, value in values.items() if value is not None]
    if said.sites is not None:
        figures.append(counted(round(said.sites), "seqlet" if said.finder == "TF-MoDISco" else "site"))
    if said.target_share is not None:
        figures.append(f"{100 * said.target_share:.3g}% of targets")
    return figures


def _finder_doubt(motif: Motif) -> str:
    said = motif.discovery or Discovery()
    letter, value = ("P", said.log10_p_value) if said.log10_e_value is None else ("E", said.log10_e_value)
    limit = _HOMER_LOG10_P if said.finder == "HOMER" else _LOG10_SIGNIFICANT
    if value is None or value <= limit:
        return ""
    return f"Its finder's {letter} value is above {power_of_ten(limit)}, so it may be noise."


def _warnings(motif: Motif, identity: Identity, general: Sequence[str]) -> tuple[str, ...]:
    flat = motif_cautions([motif])
    quoting = [each for each in general if f"“{motif.id}”" in each and not (flat and "nearly flat" in each)]
    elsewhere = identity.elsewhere.sentence if identity.elsewhere else ""
    # For RNA and protein, no match may only mean that no fitting database is installed, which this says.
    lacking = (
        identity.explanation
        if identity.verdict == "unknown" and not motif.alphabet.is_double_stranded
        else ""
    )
    return tuple(filter(None, [lacking, *flat, *quoting, _finder_doubt(motif), elsewhere, identity.caveat]))


def _cells(each: RunMotif) -> tuple[Any, ...]:
    identity, best, said = each.identity, each.best, each.motif.discovery or Discovery()
    confidence = None if identity.confidence is None else round(identity.confidence, 4)
    return (
        *(each.motif.id, identity.verdict, identity.label, confidence, identity.factors, each.group),
        *((best.target.id, best.target.display_name, best.e_value, best.jaccard) if best else [None] * 4),
        *(
            None if value is None else power_of_ten(value, 4)
            for value in (said.log10_e_value, said.log10_p_value)
        ),
        said.sites if said.sites is None or said.sites % 1 else int(said.sites),
        said.target_share,
        *(" ".join(each.warnings), identity.grade, each.motif.name),
    )
