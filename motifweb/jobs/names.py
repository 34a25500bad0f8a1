"""A box that holds the ids or names of known motifs, in place of motifs."""

import re
from collections.abc import Sequence
from dataclasses import replace

from comparison import Motif, MotifError
from comparison.alphabet import ALPHABETS
from comparison.library import Catalogue, NamedMotif, is_sequence, namesake_hint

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
    """The motifs as a user's own, which belong to no database, in the alphabet that the user set."""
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
    """A long list shares one sentence, but for the names that could have meant something else."""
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


def namesake_warnings(text: str, catalogue: Catalogue) -> list[str]:
    """A sentence where a short string, such as MYC, is also a factor's name. Plain DNA needs none."""
    text = text.strip()
    is_odd = text.isalpha() and not set(text.upper()) <= set("ACGTU")
    hint = namesake_hint(text, catalogue) if is_odd else ""
    return [f"“{text}” was read as a string of letters. {hint}"] if hint else []


def _is_its_id(found: NamedMotif) -> bool:
    return found.text.casefold() in (found.motif.id.casefold(), found.reference.casefold())
