"""From what was found to one verdict, in words."""

import re
from dataclasses import replace

from comparison.alphabet import Alphabet
from comparison.interpret.identity.model import FIRM, SURE
from comparison.interpret.identity.repeats import Repeat
from comparison.interpret.identity.results import Identity, Site
from comparison.interpret.identity.site_types import site_types
from comparison.interpret.identity.sites import MOST_CONFIDENCE, FoundSite
from comparison.library import Catalogue
from comparison.wording import some_of

_GRADES = ((SURE, "very likely"), (0.7, "likely"), (FIRM, "possible"), (0, "unlikely"))
_ONE_FACTOR = 0.9
_NO_MATCH = "No convincing match"

UNINFORMATIVE = Identity(
    verdict="uninformative",
    label="Too flat to identify",
    explanation="No position prefers a letter enough to tell what this is. The sites may not have been "
    "aligned, or the matrix may be a softmax of contribution scores rather than letter frequencies.",
)


def known(found: FoundSite) -> Identity:
    site = found.site()
    explanation = f"{_sentence(site.description)} " if site.description else ""
    chance = found.chance
    if not found.is_calibrated and (other := found.closer_type):
        explanation += f"It is also nearly identical to a motif of another kind: {other.label}."
        chance = min(chance, FIRM)
    elif site.candidates[0].share < _ONE_FACTOR:
        explanation += "Several factors bind such sites, and a motif alone can seldom tell them apart."
    else:
        explanation += f"Of the factors searched, {site.candidates[0].gene} fits by far the best."
    identity = Identity(verdict="known", label=site.label, explanation=explanation, sites=(site,))
    return _graded(identity, chance, found)


def composite(left: FoundSite, right: FoundSite, whole: FoundSite) -> Identity:
    pair = site_types().get(whole.choice.kind.slug)
    favoured: frozenset[str] = frozenset()
    chance = left.chance * right.chance
    if pair and pair.parts and whole.is_firm:
        left, right = (replace(part, chance=max(part.chance, whole.chance)) for part in (left, right))
        favoured, chance = pair.binders, whole.chance
    sites = (left.site(favoured), right.site(favoured))
    first, second = sorted([site.label for site in sites], key=str.casefold)
    label = f"{first.removesuffix(' site')} + {second}" if first != second else f"{first}, twice"
    places = " and ".join(f"{site.label} at {site.start + 1} to {site.stop}" for site in sites)
    identity = Identity(verdict="composite", label=label, explanation=f"Two sites: {places}.", sites=sites)
    return _graded(identity, chance, left, right)


def repeat(stretch: Repeat, found: FoundSite | None) -> Identity:
    sites = [found.site()] if found else []
    explanation = stretch.explanation
    if found and found.is_firm:
        explanation += f" Known motifs of {_leading(sites[0])} resemble it too."
    span = stretch.start, stretch.stop
    return Identity(
        verdict="repeat", label=stretch.label, explanation=explanation, sites=(*sites,), span=span
    )


def unknown(found: FoundSite, advice: str, is_elsewhere: bool) -> Identity:
    site = found.site()
    nearest = site.label if found.choice.kind.is_named else site.candidates[0].gene
    explanation = f"Nothing in these databases is close enough to name it; the nearest is {nearest}."
    if not is_elsewhere:
        explanation += f" {advice or 'It may be new, or noise.'}"
    identity = Identity(verdict="unknown", label=_NO_MATCH, explanation=explanation, sites=(site,))
    return _graded(identity, found.chance, found)


def unmatched(alphabet: Alphabet, advice: str) -> Identity:
    explanation = f"No database of {alphabet.label} motifs was searched, so nothing could name it. {advice}"
    return Identity(verdict="unknown", label=_NO_MATCH, explanation=explanation.strip())


def install_advice(catalogue: Catalogue, alphabet: Alphabet) -> str:
    """What to install, if the proteins that bind RNA, or kinases, are missing."""
    held = {info.holds for info in catalogue.databases.values()}
    for each in catalogue.installable:
        if each.alphabet == alphabet and each.holds not in held:
            return f"{each.holds} are not installed: add them with “{each.command}”."
    return ""


def _leading(site: Site) -> str:
    top = site.candidates[0].share
    return some_of([candidate.gene for candidate in site.candidates[:3] if candidate.share >= top / 10])


def _sentence(description: str) -> str:
    """A description such as “bZIP; FOS and JUN families” as a sentence. A name keeps its lower case."""
    kin, _, detail = description.partition("; ")
    if re.match(r"[a-z-]+\b", kin):
        kin = kin[0].upper() + kin[1:]
    return f"{kin}: {detail}." if detail else f"{kin}."


def _graded(identity: Identity, chance: float, *findings: FoundSite) -> Identity:
    hits = findings[0].choice.hits
    alphabet = hits.targets.alphabet if hits.query.alphabet.is_double_stranded else hits.query.alphabet
    is_calibrated = all(found.is_calibrated for found in findings)
    # Without calibration, nothing shows that the highest grade is earned.
    graded = chance if is_calibrated else min(chance, _GRADES[1][0])
    grade = next(words for least, words in _GRADES if graded >= least)
    if is_calibrated:
        return replace(identity, confidence=min(chance, MOST_CONFIDENCE), grade=grade)
    what = "the database that this match is from" if alphabet.is_double_stranded else alphabet.label
    caveat = f"Confidence is calibrated for JASPAR's vertebrates and HOCOMOCO, not for {what}."
    return replace(identity, grade=grade, caveat=caveat)
