"""What MEME, STREME and DREME say of a motif. Their XML attributes and JSON keys have the same names."""

import re
from collections.abc import Mapping
from typing import Any

from comparison.io.discovery import discovery_of, share_of
from comparison.io.record import stated_sites
from comparison.motif import Discovery

# The elements or keys whose `count` is a number of target sequences.
TARGET_SETS = ("train_positives", "test_positives", "positives", "sequence_db")

_NUMBERED = re.compile(r"(MEME|STREME|DREME)(?:-\d++)?")


def finder_in(name: str) -> str:
    """The program that a name such as "STREME-3" points to, or ""."""
    return match[1] if (match := _NUMBERED.fullmatch(name)) else ""


def figures(
    finder: str, given: Mapping[str, Any], sites: float | None, targets: Mapping[str, Any]
) -> Discovery | None:
    """`given` describes the motif, and `targets` has the size of each of the run's `TARGET_SETS`."""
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
