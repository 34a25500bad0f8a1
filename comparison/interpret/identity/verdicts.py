"""From what was found to one verdict, in words."""

from dataclasses import replace

from comparison.alphabet import Alphabet
from comparison.interpret.identity.repeats import Repeat
from comparison.interpret.identity.results import Identity, Site
from comparison.interpret.identity.sites import Finding
from comparison.interpret.identity.typology import site_types
from comparison.library import Library
from comparison.wording import some_of

_GRADES = ((0.9, "very likely"), (0.7, "likely"), (0.5, "possible"), (0, "unlikely"))
_NO_MATCH = "No convincing match"

UNINFORMATIVE = Identity(
    verdict="uninformative",
    label="Too flat to identify",
    explanation="No position prefers a letter enough to tell what this is. The sites may not have been "
    "aligned, or the matrix may be a softmax of contribution scores rather than letter frequencies.",
)


def known(found: Finding) -> Identity:
    site = found.site()
    leading = _leading(site)
    if len(site.candidates) == 1 or site.candidates[0].share >= 0.9:
        explanation = f"It matches known motifs of {site.candidates[0].gene}."
    else:
        explanation = (
            f"It matches known motifs of {leading}. "
            "Factors that bind the same kind of site can seldom be told apart by a motif alone."
        )
    identity = Identity(verdict="known", label=site.label, explanation=explanation, sites=(site,))
    return _graded(identity, found.chance, found)


def composite(left: Finding, right: Finding, whole: Finding) -> Identity:
    pair = site_types().get(whole.choice.kind.slug)
    if pair and pair.parts and whole.is_firm:
        sites = tuple(part.site(pair.binders) for part in (left, right))
        chance = whole.chance
        sites = tuple(
            s if s.confidence is None else replace(s, confidence=max(s.confidence, min(chance, 0.99)))
            for s in sites
        )
    else:
        sites, chance = (left.site(), right.site()), left.chance * right.chance
    first, second = sorted((site.label for site in sites), key=str.casefold)
    label = f"{first.removesuffix(' site')} + {second}" if first != second else f"{first} × 2"
    places = " and ".join(f"{site.label} at {site.start + 1} to {site.stop}" for site in sites)
    explanation = f"Two sites side by side: {places}."
    return _graded(
        Identity(verdict="composite", label=label, explanation=explanation, sites=sites), chance, left, right
    )


def repeat(stretch: Repeat, found: Finding | None) -> Identity:
    sites = (found.site(),) if found else ()
    explanation = stretch.explanation
    if found and found.is_firm:
        explanation += f" Known motifs of {_leading(sites[0])} resemble it too."
    span = stretch.start, stretch.stop
    return Identity(verdict="repeat", label=stretch.label, explanation=explanation, sites=sites, span=span)


def unknown(found: Finding, advice: str) -> Identity:
    site = found.site()
    nearest = f"The nearest is {site.candidates[0].gene}, which is too unlike it to name."
    explanation = f"{nearest} {advice or 'It may be new, or noise.'}"
    identity = Identity(verdict="unknown", label=_NO_MATCH, explanation=explanation, sites=(site,))
    return _graded(identity, found.chance, found)


def unmatched(alphabet: Alphabet, advice: str) -> Identity:
    explanation = f"No database of {alphabet.label} motifs was searched. {advice}"
    return Identity(verdict="unknown", label=_NO_MATCH, explanation=explanation.strip())


def install_advice(library: Library, alphabet: Alphabet) -> str:
    """What to install, if the proteins that bind RNA, or kinases, are missing."""
    held = {info.holds for info in library.databases.values()}
    for each in library.installable:
        if each.alphabet == alphabet and each.holds not in held:
            return f"{each.holds} are not installed: add them with “{each.command}”."
    return ""


def _leading(site: Site) -> str:
    top = site.candidates[0].share
    return some_of([candidate.gene for candidate in site.candidates[:3] if candidate.share >= top / 10])


def _graded(identity: Identity, chance: float, *findings: Finding) -> Identity:
    grade = (
        next(words for least, words in _GRADES if chance >= least)
        if identity.verdict == "unknown"
        else next(words for least, words in _GRADES if max(chance, 0.5) >= least)
    )
    if all(found.is_calibrated for found in findings):
        return replace(identity, confidence=min(chance, 0.99), grade=grade)
    alphabet = findings[0].choice.hits.query.alphabet
    what = "these databases" if alphabet.is_double_stranded else alphabet.label
    caveat = (
        f"There is a grade and no percentage, because confidence has been calibrated for DNA against JASPAR's "
        f"vertebrates and HOCOMOCO, and not for {what}."
    )
    return replace(identity, grade=grade, caveat=caveat)
