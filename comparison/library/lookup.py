"""Find the known motif that a user means by an id, a factor's name, or a list of them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from comparison.errors import FormatError
from comparison.library.catalogue import Catalogue, current_catalogue
from comparison.library.factors import Factor, Naming
from comparison.library.names import could_be_name, could_be_peptide, entry_name, is_sequence, part_that_names
from comparison.motif import Motif
from comparison.wording import some_of

_SEPARATOR = re.compile(r"[,;\t]")
# HOMER's ids hold commas and all sorts of signs.
_LONG_ID = re.compile(r"\w\S*/Homer|[\w-]+:[^\s:,;][^\s,;]*")
_GAPPED_SITE = re.compile(r"(?i)[ACGTUN.~-]+")
_MOST_CHARACTERS = 50_000
_LONGEST_SYMBOL = 6
_HEADING = re.compile(r"(?i)x|(?:(?:motif|tf|gene|factor)s?)?[ ._]?(?:ids?|names?|symbols?)?")
# In a longer list, a few unknown names are left out with a warning.
_SHORT_LIST = 10


@dataclass(frozen=True)
class NamedMotif:
    """The motif that a text was taken to mean, with a sentence that says so.

    `reference` is a text that always gives this motif. `factor` is set where the text named one, and
    `others` are the factors that it could also mean, the likeliest first. `is_by_id` says that the text held
    the motif's id, and `is_other_version` that it asked for a version of that id which is not on hand.
    """

    text: str
    motif: Motif
    reference: str
    sentence: str
    factor: Factor | None = None
    others: tuple[Factor, ...] = ()
    is_by_id: bool = False
    is_other_version: bool = False


def look_up(text: str, catalogue: Catalogue | None = None) -> NamedMotif | None:
    """Find the motif with this id or name, or the best motif of the factor with this symbol or alias.

    Case, punctuation and the version of a JASPAR id do not matter. It may also be a valid string, like MYC,
    or a label from an enrichment tool, like STAT1_MA0137.3.

    >>> found = look_up("oct-4")
    >>> found.motif.id, found.factor.symbol
    ('MA1115.2', 'POU5F1')
    """
    catalogue, text = catalogue or current_catalogue(), text.strip()
    if not 0 < len(text) <= 200:
        return None
    found = _look_up(text, catalogue)
    if found is None and (part := part_that_names(text)) and (found := _look_up(part, catalogue)):
        return replace(found, text=text, sentence=found.sentence.replace(part, text, 1))
    return found


def _look_up(text: str, catalogue: Catalogue) -> NamedMotif | None:
    motifs = catalogue.with_id(text)
    # Some databases use symbols as ids. Installing one must not change what GATA2 means.
    may_be_factor = could_be_name(text) and not (motifs and catalogue.reference(motifs[0]) == motifs[0].id)
    if may_be_factor and (namings := catalogue.factor_index.named(text)):
        return _by_factor(text, namings, catalogue)
    if motifs:
        return _by_id(text, motifs[0], catalogue)
    if not may_be_factor:
        return None
    if namings := catalogue.factor_index.named(entry_name(text)):
        return _by_factor(text, namings, catalogue)
    if motifs := catalogue.with_name(text) or catalogue.with_name(entry_name(text)):
        return _by_name(text, motifs, catalogue)
    partners = [catalogue.factor_index.named(part) for part in text.split(":") if part]
    if len(partners) > 1 and all(partners):
        motifs = catalogue.with_name("::".join(namings[0].factor.symbol for namings in partners))
    return _by_name(text, motifs, catalogue) if motifs else None


def namesake_hint(string: str, catalogue: Catalogue | None = None) -> str:
    """Say how to ask for the known motif whose name is also this string, such as MYC. Empty if none is."""
    found = look_up(string, catalogue) if len(string) <= _LONGEST_SYMBOL else None
    return f"For the known motif of {found.motif.display_name}, give {found.reference}." if found else ""


def namesake_warnings(text: str, catalogue: Catalogue | None = None) -> list[str]:
    """Warn where a word that was read as a string, such as VDR, is also a factor's name. GATA needs none."""
    text = text.strip()
    is_odd = text.isalpha() and not set(text.upper()) <= set("ACGTU")
    hint = namesake_hint(text, catalogue) if is_odd and (is_sequence(text) or could_be_peptide(text)) else ""
    return [f"“{text}” was read as a string of letters. {hint}"] if hint else []


def take_names(
    text: str, catalogue: Catalogue | None = None, alphabet: str | None = None
) -> list[NamedMotif]:
    """Find the known motifs that a box or an argument names, each once. Empty if it is no list of names.

    A short list with an unknown name raises `FormatError`. A long one is left to `parse_motifs`, which goes
    on without the unknown names.

    >>> [found.motif.name for found in take_names("GATA1, MA0139.1")], take_names("MYC")
    (['GATA1', 'CTCF'], [])
    """
    found = names_in(text, catalogue, alphabet)
    unknown = [f"“{name}”" for name, each in found.items() if each is None]
    if unknown and len(found) <= _SHORT_LIST:
        raise FormatError(
            f"This looks like a list of names, but no known motif or factor is called {some_of(unknown)}. "
            "Check the spelling, or take it off the list."
        )
    return [] if unknown else list({each.motif: each for each in found.values() if each}.values())


def names_in(
    text: str, catalogue: Catalogue | None = None, alphabet: str | None = None
) -> dict[str, NamedMotif | None]:
    """Look up each name of a list, one to a line or with commas between. Empty if the text is no such list.

    One word that is a valid DNA or RNA string stays a string, and so does a protein one if `alphabet` is
    "protein". Several such words are names if every one of them is, as in "MYB, MYC".
    """
    items = _items_in(text)
    if not items or not all(could_be_name(item) or _LONG_ID.fullmatch(item) for item in items):
        return {}
    are_strings = all(is_sequence(item, alphabet) or _GAPPED_SITE.fullmatch(item) for item in items)
    if are_strings and (alphabet or len(items) == 1 or not all(map(_is_like_a_symbol, items))):
        return {}
    catalogue = catalogue or current_catalogue()
    found: dict[str, NamedMotif | None] = {}
    for item in items:
        whole = look_up(item, catalogue)
        words = {} if whole or " " not in item else {word: look_up(word, catalogue) for word in item.split()}
        found |= words if words and all(words.values()) else {item: whole}
    unknown = [item for item, each in found.items() if each is None]
    known = len(found) - len(unknown)
    if not unknown or (known > _SHORT_LIST and known > len(unknown)):
        return found
    # A name above a string is its title, and a few peptides may spell a name by chance.
    has_strings = any(" " in item or is_sequence(item, alphabet) for item in unknown)
    may_be_peptides = all(map(could_be_peptide, found)) and known <= len(unknown)
    is_table = "\n" in text.strip() and all(map(_SEPARATOR.search, text.strip().splitlines()))
    return {} if not known or has_strings or may_be_peptides or is_table else found


def _items_in(text: str) -> list[str]:
    """Split a list into its distinct items, without comments, quotes or a heading."""
    if len(text) > _MOST_CHARACTERS:
        return []
    lines = [line.strip() for line in text.lstrip("\ufeff").splitlines() if not line.startswith("#")]
    parts = (
        part for line in lines for part in ([line] if _LONG_ID.fullmatch(line) else _SEPARATOR.split(line))
    )
    items = list(dict.fromkeys(filter(None, (part.strip().strip('"') for part in parts))))
    return items[1:] if len(items) > 1 and _HEADING.fullmatch(items[0]) else items


def _is_like_a_symbol(string: str) -> bool:
    """Whether a valid string is short and has ambiguity codes, as MYB does and GATA does not."""
    return string.isalpha() and len(string) <= _LONGEST_SYMBOL and bool(string.upper().strip("ACGTUN"))


def _by_id(text: str, motif: Motif, catalogue: Catalogue) -> NamedMotif:
    sentence = f"“{text}” was taken as {_described(motif, catalogue)}."
    is_other = bool(re.search(r"\.\d+$", text)) and not text.casefold().endswith(motif.id.casefold())
    if is_other:
        sentence += " That is the only version here, and its matrix may differ from the one you named."
    reference = catalogue.reference(motif)
    return NamedMotif(text, motif, reference, sentence, is_by_id=True, is_other_version=is_other)


def _by_name(text: str, motifs: Sequence[Motif], catalogue: Catalogue) -> NamedMotif:
    among = f", the first of {len(motifs):,} with that name" if len(motifs) > 1 else ""
    sentence = f"“{text}” was taken as {_described(motifs[0], catalogue)}{among}."
    return NamedMotif(text, motifs[0], catalogue.reference(motifs[0]), sentence)


def _by_factor(text: str, namings: Sequence[Naming], catalogue: Catalogue) -> NamedMotif:
    factor, *others = (naming.factor for naming in namings)
    motif = factor.places[0].motif()
    named = motif.genes == (factor.symbol,)
    among = f", one of its {factor.size:,} motifs" if factor.size > 1 else ""
    sentence = f"“{text}” was taken as {factor.label}: {_described(motif, catalogue, not named)}{among}."
    if others:
        sentence += f" It can also mean {some_of([other.label for other in others])}."
    return NamedMotif(text, motif, catalogue.reference(motif), sentence, factor, tuple(others))


def _described(motif: Motif, catalogue: Catalogue, with_name: bool = True) -> str:
    home = catalogue.home(motif)
    name = f" ({motif.display_name})" if with_name and motif.display_name != motif.id else ""
    return f"{motif.id}{name} from {home.title if home else motif.database}"
