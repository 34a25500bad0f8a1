"""The report on one or more runs of a motif finder: its findings, its headline and its tables."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from comparison.grouping import MotifGroup
from comparison.interpret import run_tables
from comparison.interpret.cautions import motif_cautions, organism_caution
from comparison.interpret.findings import (
    BestMatch,
    Finding,
    Presence,
    RunGroup,
    RunMotif,
    finding_of,
    partition,
    presences,
)
from comparison.interpret.gene_list import GeneList
from comparison.interpret.identity import Identity
from comparison.interpret.statuses import COUNTED, Assessment, assess, run_names
from comparison.interpret.strength import finder_doubt
from comparison.library.organisms import Organism
from comparison.motif import Motif
from comparison.wording import counted, some_of

# For each standing of a finding, the words that follow its count: for one, and for several.
_PHRASES = {
    "known": ("known site", "known sites"),
    "composite": ("composite", "composites"),
    "elsewhere": ("known in another database",) * 2,
    "new": ("that may be new",) * 2,
    "unmatched": ("unmatched",) * 2,
}
_FLAT = re.compile(r".* (?:is|are) (nearly flat.*)")
_QUOTED = re.compile("“([^“”]*)”")


@dataclass(frozen=True, eq=False)
class RunReport:
    """What a motif finder found. `report_run` makes one.

    Attributes
    ----------
    motifs : tuple of RunMotif
        Each motif with its identity and its status, in the order of the input.
    groups : tuple of RunGroup
        The groups of redundant motifs.
    sites : tuple of Finding
        The findings, strongest first: one for each site that significant motifs show.
    set_aside : tuple of Finding
        The other motifs, as rows of the same form: artefacts and weak motifs.
    other_organism : Organism or None
        The organism that the motifs plainly belong to, if it is not the one that was chosen.
    partition : tuple of tuple of int
        The indexes of the motifs in each row of `sites` and `set_aside`. If empty, they are worked out.
    gene_list : GeneList or None
        The user's genes, if any were given. Its `description` says how many were recognised.

    Examples
    --------
    >>> from comparison import parse_motifs, report_run
    >>> report = report_run(parse_motifs("TGASTCA\\nATGACTCAT\\nACACACACACACAC").motifs)
    >>> [(site.number, site.label, len(site.motifs)) for site in report.sites]
    [(1, 'AP-1 site', 2)]
    >>> [each.status for each in report.motifs]
    ['known', 'known', 'artefact']
    """

    motifs: tuple[RunMotif, ...]
    groups: tuple[RunGroup, ...]
    other_organism: Organism | None = None
    partition: tuple[tuple[int, ...], ...] = ()
    gene_list: GeneList | None = None

    @classmethod
    def of(
        cls,
        motifs: Sequence[Motif],
        identities: Sequence[Identity],
        matches: Sequence[BestMatch | None],
        groups: Sequence[MotifGroup],
        warnings: Sequence[str] = (),
        *,
        assessments: Sequence[Assessment] = (),
    ) -> Self:
        """Put a report together from results that are already at hand.

        Parameters
        ----------
        motifs : sequence of Motif
            The motifs of the runs.
        identities : sequence of Identity
            One for each motif.
        matches : sequence of BestMatch or None
            One for each motif.
        groups : sequence of MotifGroup
            The groups of redundant motifs, which hold each motif once.
        warnings : sequence of str, optional
            Each goes to the motifs whose ids it quotes.
        assessments : sequence of Assessment, optional
            The motifs' statuses. By default they are worked out.

        Returns
        -------
        RunReport

        Raises
        ------
        ValueError
            If there is not one identity and one match for each motif.
        """
        if not len(motifs) == len(identities) == len(matches):
            raise ValueError(
                f"There are {len(motifs)} motifs, {len(identities)} identities and {len(matches)} matches."
            )
        numbers = {member: number for number, group in enumerate(groups, 1) for member in group.members}
        _, quoting = sort_warnings(warnings, {motif.id for motif in motifs})
        members = []
        for index, assessment in enumerate(assessments or assess(motifs, identities, groups)):
            motif, identity = motifs[index], identities[index]
            own = _warnings(motif, identity, assessment, own_warnings(motif, quoting[motif.id], warnings))
            members.append(
                RunMotif(index + 1, motif, identity, matches[index], numbers[index], own, assessment)
            )
        return cls(
            tuple(members),
            tuple(
                RunGroup(
                    number, tuple(members[i] for i in g.members), g.placements, members[g.centre], g.merged
                )
                for number, g in enumerate(groups, 1)
            ),
        )

    @cached_property
    def sites(self) -> tuple[Finding, ...]:
        """The findings, strongest first and numbered from 1."""
        return tuple(row for row in self._all_rows if row.is_counted)

    @cached_property
    def set_aside(self) -> tuple[Finding, ...]:
        """The rows that are no findings: artefacts and weak motifs."""
        return tuple(row for row in self._all_rows if not row.is_counted)

    @cached_property
    def runs(self) -> tuple[str, ...]:
        """The names of the runs, in the order of the input. Motifs from no file have the run ""."""
        return run_names([each.motif for each in self.motifs])

    @cached_property
    def presence(self) -> dict[Finding, list[Presence]]:
        """For each finding, how each of the `runs` shows it. Empty if there is only one run."""
        return presences(self.sites, self.runs) if len(self.runs) > 1 else {}

    @property
    def headline(self) -> str:
        """The report in a sentence: "67 motifs, 5 findings: 4 known sites, 1 that may be new"."""
        return ": ".join(filter(None, [self.opening, ", ".join(phrase for _, phrase in self.findings)]))

    @property
    def opening(self) -> str:
        """The headline up to its colon: "67 motifs, 5 findings"."""
        runs = f" in {len(self.runs):,} runs" if len(self.runs) > 1 else ""
        total = counted(len(self.sites), "finding") if self.sites else "no findings"
        return f"{counted(len(self.motifs), 'motif')}{runs}, {total}"

    @property
    def findings(self) -> list[tuple[str, str]]:
        """The headline's phrases, each with the `standing` of the rows that it counts. See also `sites`."""
        sizes = Counter(site.standing for site in self.sites)
        return [(key, counted(sizes[key], *words)) for key, words in _PHRASES.items() if sizes[key]]

    @property
    def motif_counts(self) -> list[tuple[str, int, str]]:
        """Account for every motif: each class of status, how many motifs have it, and that in words."""
        sizes = Counter("counted" if each.status in COUNTED else each.status for each in self.motifs)
        findings = "the finding" if len(self.sites) == 1 else "the findings"
        words = {
            "counted": (f"shows {findings}", f"show {findings}"),
            "fragment": ("is a fragment of a stronger site", "are fragments of stronger sites"),
            "artefact": ("is a repeat or another artefact", "are repeats or other artefacts"),
            "weak": ("is too weak to count", "are too weak to count"),
        }
        return [(key, sizes[key], counted(sizes[key], *pair)) for key, pair in words.items() if sizes[key]]

    @property
    def account(self) -> str:
        """The `motif_counts` as a sentence. Empty if every motif shows a finding."""
        counts = self.motif_counts
        if all(key == "counted" for key, _, _ in counts):
            return ""
        return f"Of the motifs, {some_of([words for _, _, words in counts])}."

    @property
    def organism_caution(self) -> str:
        """A sentence that names the `other_organism`. Empty if there is none."""
        return organism_caution(self.other_organism) if self.other_organism else ""

    @property
    def better_databases(self) -> dict[tuple[str, str], int]:
        """The name and title of each unsearched database with better matches, and for how many motifs.

        Fragments and weak motifs are left out, since in enough databases they will match something.
        """
        pointers = (
            each.identity.elsewhere for each in self.motifs if each.status not in ("fragment", "weak")
        )
        return dict(Counter((each.database, each.title) for each in pointers if each).most_common())

    def rows(self) -> list[dict[str, Any]]:
        """Make the table of motifs, as in `motifs.csv`.

        Returns
        -------
        list of dict
            A row for each motif, in the order of the input. A value that is not known is None.
        """
        numbers = {each: site.number for site in self.sites for each in site.motifs}
        return [run_tables.motif_row(each, numbers.get(each), self.parent_of(each)) for each in self.motifs]

    def site_rows(self) -> list[dict[str, Any]]:
        """Make the table of findings, as in `sites.csv`.

        Returns
        -------
        list of dict
            A row for each finding, strongest first. A value that is not known is None.
        """
        return [run_tables.site_row(site) for site in self.sites]

    def run_rows(self) -> list[dict[str, Any]]:
        """Make the table of findings against runs, as in `runs.csv`.

        Returns
        -------
        list of dict
            A row for each finding, with columns for each run. Empty if there is only one run.
        """
        return [run_tables.run_row(site, cells) for site, cells in self.presence.items()]

    def parent_of(self, fragment: RunMotif) -> RunMotif | None:
        """Find the motif that a fragment is a piece of.

        Parameters
        ----------
        fragment : RunMotif
            One of `motifs`.

        Returns
        -------
        RunMotif or None
            None if the motif is no fragment.
        """
        parent = fragment.assessment.parent
        return self.motifs[parent.motif] if parent else None

    def named(self) -> list[Motif]:
        """Name each motif by its identity.

        Returns
        -------
        list of Motif
            Every motif, with its id kept and its identity as its name.
        """
        return [replace(each.motif, name=each.identity.label) for each in self.motifs]

    def merged(self) -> list[Motif]:
        """Make the non-redundant set.

        Returns
        -------
        list of Motif
            One motif for each group, with the id `group_<n>` and the group's identity as its name.
        """
        return [replace(g.merged, id=f"group_{g.number}", name=g.identity.label) for g in self.groups]

    @cached_property
    def _all_rows(self) -> list[Finding]:
        groups = {group.number: group for group in self.groups}
        return [
            finding_of(number, [self.motifs[index] for index in row], groups)
            for number, row in enumerate(self.partition or partition(self.motifs, self.groups), 1)
        ]


def sort_warnings(warnings: Iterable[str], ids: Collection[str]) -> tuple[list[str], dict[str, list[str]]]:
    """Split warnings into those that quote none of the motifs' ids, and those that quote each id."""
    general: list[str] = []
    quoting: dict[str, list[str]] = defaultdict(list)
    for warning in warnings:
        owners = {id for id in _QUOTED.findall(warning) if id in ids}
        for kept in [quoting[id] for id in owners] or [general]:
            kept.append(warning)
    return general, quoting


def own_warnings(motif: Motif, quoting: Iterable[str], warnings: Iterable[str]) -> list[str]:
    """List a motif's warnings: those `quoting` it, with one about itself in place of the list of flat motifs.

    That one is worded as it is in `warnings`, so that a stored result keeps its words.
    """
    flat = motif_cautions([motif])
    if flat and (worded := next(filter(None, map(_FLAT.fullmatch, warnings)), None)):
        flat = [f"“{motif.id}” is {worded[1]}"]
    return [*flat, *(each for each in quoting if not (flat and _FLAT.fullmatch(each)))]


def _warnings(
    motif: Motif, identity: Identity, assessment: Assessment, own: Sequence[str]
) -> tuple[str, ...]:
    elsewhere = identity.elsewhere.sentence if identity.elsewhere else ""
    # For RNA and protein, no match may only mean that no fitting database is installed, which this says.
    is_lacking = identity.verdict == "unknown" and not motif.alphabet.is_double_stranded
    lacking = identity.explanation if is_lacking else ""
    doubt = assessment.reason or finder_doubt(motif)
    return tuple(filter(None, [lacking, *own, doubt, elsewhere, identity.caveat]))
