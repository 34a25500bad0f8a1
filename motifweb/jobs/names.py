"""Handle a box that holds the ids or names of known motifs, and tell the user what they were taken for."""

import re
from collections.abc import Sequence
from dataclasses import replace

from comparison import Motif, MotifError
from comparison.alphabet import ALPHABETS
from comparison.library import NamedMotif, is_sequence

# Up to this many names get a sentence each.
FEW_NAMES = 4
_LONGEST_LIST = 50_000
_NAME = re.compile(r"\d*[^\W\d_][^>\[\]=]{0,200}")


def may_be_names(text: str) -> bool:
    """Whether some set of databases could make this text a list of names. Motifs themselves never are."""
    items = [item.strip() for item in re.split(r"[\r\n,;\t]", text[: _LONGEST_LIST + 1]) if item.strip()]
    return (
        len(text) <= _LONGEST_LIST and all(map(_NAME.fullmatch, items)) and not all(map(is_sequence, items))
    )


def motifs_of(found: Sequence[NamedMotif], alphabet: str | None) -> list[Motif]:
    """Copy the named motifs as the user's own: in no database, and in the alphabet that the user set."""
    motifs = []
    for each in found:
        chosen = ALPHABETS[alphabet] if alphabet else each.motif.alphabet
        if len(chosen) != len(each.motif.alphabet):
            raise MotifError(
                f"“{each.text}” names a {each.motif.alphabet.label} motif, but the alphabet is set to "
                f"{chosen.label}."
            )
        motifs.append(replace(each.motif, alphabet=chosen, database=""))
    return motifs


def what_was_taken(found: Sequence[NamedMotif]) -> list[str]:
    """Say which motif each name was taken for. In a long list, only doubtful names get a sentence each."""
    if len(found) <= FEW_NAMES:
        return [each.sentence for each in found]
    doubtful = [each for each in found if each.others or not (each.factor or _is_its_id(each))]
    plain = [each for each in found if each not in doubtful]
    listed = ", ".join(
        each.motif.id if _is_its_id(each) else f"{each.motif.id} for “{each.text}”" for each in plain
    )
    return [
        *([f"These known motifs were taken: {listed}."] if plain else []),
        *(each.sentence for each in doubtful),
    ]


def _is_its_id(found: NamedMotif) -> bool:
    return found.text.casefold() in (found.motif.id.casefold(), found.reference.casefold())
