"""What MEME, STREME and DREME say of a motif. Their XML attributes and JSON keys have the same names."""

import re
from collections.abc import Mapping
from typing import Any

from comparison.io.discovery import discovery_of, log10_of, share_of
from comparison.io.record import stated_sites
from comparison.io.text import label
from comparison.motif import Discovery
from comparison.wording import power_of_ten

# The elements or keys whose `count` is a number of target sequences.
TARGET_SETS = ("train_positives", "test_positives", "positives", "sequence_db")

# MEME-ChIP's combined.meme puts the motif's id before such a name.
_NUMBERED = re.compile(r"(?:\S+-(?=[A-Z]++-\d))?(MEME|STREME|DREME)(?:-\d++)?")
# MEME format has room only for an E value, so the writer puts all of a finder's figures in a comment.
_COMMENT = re.compile(r"\n# Figures from (?P<finder>[^\n:]{0,40}+):(?P<figures>[^\n]{0,400}+)")
_UNKNOWN_FINDER = "the finder"
_LOGARITHMS = {"E": "log10_e_value", "P": "log10_p_value", "q": "log10_q_value"}
_NUMBERS = {"sites": "sites", "targets": "target_share", "background": "background_share"}
_FLAGS = {"enrichment": "is_enrichment", "depleted": "is_depleted"}


def finder_in(name: str) -> str:
    """The program that a name such as "STREME-3" points to, or ""."""
    return match[1] if (match := _NUMBERED.fullmatch(name)) else ""


def sites_in(given: Mapping[str, Any]) -> float | None:
    """A motif's number of sites, as the text report gives it.

    STREME's XML has no `nsites`, and its `total_sites` leaves out the sequences that it held out for testing.
    """
    both_sets = sum(stated_sites(given.get(f"{part}_pos_count")) or 0 for part in ("train", "test"))
    counts = (given.get("nsites"), given.get("sites"), both_sets, given.get("total_sites"))
    return next(filter(None, map(stated_sites, counts)), None)


def figures(
    finder: str, given: Mapping[str, Any], sites: float | None, targets: Mapping[str, Any]
) -> Discovery | None:
    """Read a motif's figures. `given` describes it, and `targets` has the sizes of the `TARGET_SETS`."""
    if "train_pos_count" in given:
        holding = sum(stated_sites(given.get(f"{part}_pos_count")) or 0 for part in ("train", "test"))
        train, test = (stated_sites(targets.get(f"{part}_positives")) or 0 for part in ("train", "test"))
        # With too few sequences to hold some out, STREME tests nothing and writes a P value of 1.
        tested = given if test or not train else {}
        return discovery_of(
            finder,
            e_value=tested.get("test_evalue"),
            p_value=tested.get("test_pvalue"),
            sites=sites,
            target_share=share_of(holding, train + test),
        )
    return discovery_of(
        finder,
        e_value=given.get("evalue") or given.get("e_value"),
        p_value=given.get("pvalue"),
        sites=sites,
        target_share=share_of(given.get("p"), targets.get("positives") or targets.get("sequence_db")),
    )


def comment_of(discovery: Discovery) -> str:
    """Write a finder's figures as a comment line, which other programs pass over.

    >>> comment_of(Discovery("HOMER", log10_p_value=-80, target_share=0.2))
    '# Figures from HOMER: P=1e-80 targets=0.2'
    """
    values = vars(discovery)
    words = [
        f"{key}={power_of_ten(values[name], 6)}"
        for key, name in _LOGARITHMS.items()
        if values[name] is not None
    ]
    words += [f"{key}={values[name]:.10g}" for key, name in _NUMBERS.items() if values[name] is not None]
    words += [word for word, name in _FLAGS.items() if values[name]]
    finder = label(discovery.finder, 40).replace(":", " ") or _UNKNOWN_FINDER
    return " ".join([f"# Figures from {finder}:", *words])


def from_comment(text: str, start: int, stop: int) -> Discovery | None:
    """Read the figures back from such a comment, if there is one in this part of the text."""
    comment = _COMMENT.search(text, start, stop)
    if comment is None:
        return None
    given = dict(word.partition("=")[::2] for word in comment["figures"].split())
    values: dict[str, Any] = {name: log10_of(given.get(key)) for key, name in _LOGARITHMS.items()}
    values |= {name: share_of(given.get(key), 1) for key, name in _NUMBERS.items()}
    values |= {name: word in given for word, name in _FLAGS.items()}
    values["sites"] = stated_sites(given.get("sites"))
    return Discovery("" if comment["finder"] == _UNKNOWN_FINDER else comment["finder"], **values)


def without_comments(text: str) -> str:
    """Take those comments out of a MEME file, as releases before result format 3 wrote it."""
    return _COMMENT.sub("", text)
