"""Read and write a motif as a string: IUPAC codes or amino acids, with brackets, wildcards and repeats."""

import math
import re

import numpy as np

from comparison.alphabet import DNA, RNA, Alphabet, Floats
from comparison.errors import FormatError, LimitError
from comparison.io.codes import codes_of, shares
from comparison.io.collector import Collector
from comparison.io.record import Record
from comparison.io.text import FIND_MOTIFS_FIRST, quoted
from comparison.motif import MAX_QUERY_WIDTH

# Roughly how much likelier each letter is in a DNA consensus than in a peptide, as a natural logarithm.
_EVIDENCE = {
    letter: math.log(ratio)
    for letters, ratio in (("ACGT", 3.4), ("N", 2), ("RYSWKM", 0.66), ("DHV", 0.12), ("X", 0.025))
    for letter in letters
}
_ENDS = re.compile(r"^5'?[ -]*+|(?<![ -])[ -]*+3'$|(?<=[A-Za-z])-3$")
_SPACER = re.compile(r"[(\[]([NnXx])(\d{1,2})(?:-(\d{1,2}))?[)\]]")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_GROUP = re.compile(
    r"""\((?P<group>(?:[A-Za-z.]|\[\^?[A-Za-z]++\]|(?<!\()\{\d{1,2}\})++)\)
        (?:(?P<times>\d{1,2}+|\{\d{1,2}\}|\(\d{1,2}\))|(?=(?P<open>n(?![a-z])))|(?![?*+{]))""",
    re.VERBOSE,
)
_ELEMENT = re.compile(
    r"""(?: (?P<one>[A-Za-z.])
          | \[(?P<any>[/|,]*+[A-Za-z][A-Za-z/|,]*+)\] | \((?P<either>[A-Za-z](?:[/|][A-Za-z])++)\)
          | \[\^(?P<not>[A-Za-z]++)\] | \{(?P<but>[A-Za-z]++)\}
        ) (?: [({](?P<times>\d{1,9})(?:,\ ?(?P<most>\d{0,9}))?[)}]
          | (?<=[NnXx)\]])(?P<bare>\d{1,2})(?!\d)
        )? \ *+(?:-(?!-)\ *+)?""",
    re.VERBOSE,
)


def without_ends(text: str) -> str:
    """Strip the 5' and 3' round a sequence, or the full stop that ends a PROSITE pattern."""
    if text.startswith("5"):
        return _ENDS.sub("", text)
    return text.removesuffix(".") if "-" in text and not text.endswith("-.") else text


def positions_of(text: str, is_regex: bool = False) -> list[str]:
    """List the capitals that each position allows. "^" begins those that it does not allow.

    >>> positions_of("[ag]C-N(2)-{T}")
    ['AG', 'C', 'N', 'N', '^T']
    """
    if text.isascii() and text.isalpha() and len(text) <= MAX_QUERY_WIDTH:
        return list(text.upper())
    if len(text) <= 30 * MAX_QUERY_WIDTH:
        text = _without_groups(text, is_regex)
    positions: list[str] = []
    at = 0
    while at < len(text):
        match = _ELEMENT.match(text, at)
        if match is None:
            raise FormatError(f"{quoted(text)} {_fault_at(text, at)}")
        times = int(match["times"] or match["bare"] or 1)
        if match["most"] is not None and match["most"] != match["times"]:
            raise FormatError(
                f"{quoted(match[0].rstrip('- '))} varies in length, but a motif cannot. Choose one length."
            )
        if len(positions) + times > MAX_QUERY_WIDTH or at > 30 * MAX_QUERY_WIDTH:
            raise LimitError(
                f"{quoted(text)} is longer than the limit of {MAX_QUERY_WIDTH} columns for a motif written "
                f"as a string. {FIND_MOTIFS_FIRST}",
                kind="width",
            )
        excluded = match["not"] or match["but"]
        letters = (
            f"^{excluded}" if excluded else match["one"] or re.sub(r"\W", "", match["any"] or match["either"])
        )
        positions += [letters.upper()] * times
        at = match.end()
    return positions


def _fault_at(text: str, at: int) -> str:
    """Say why a string cannot be read from here on, with the accepted spelling where the intent is plain."""
    if text[at] == "-":
        return "has a gap. Write N, or x in a peptide, for each position that is free."
    if at and text[at] in "?*+|":
        return "varies in length or has alternatives. Write each form as a motif of its own."
    if at and (either := re.match(r"([A-Za-z])/([A-Za-z])", text[at - 1 : at + 2])):
        return f"has a bare slash. For either letter at one position, write ({either[0]})."
    if group := re.match(r"\(([A-Za-z]{2,9})\)", text[at : at + 11]):
        return f"is unclear. Write [{group[1]}] for one of these letters, or {group[0]}5 for 5 repeats."
    stranger = {"\t": "a tab", "\n": "a line break"}.get(text[at]) or quoted(text[at])
    return f"is not a motif: {stranger} has no meaning there."


def _without_groups(text: str, is_regex: bool) -> str:
    """Spell out "(N4)" and "(CA)3", and drop the anchors and plain groups of a regular expression.

    In a paper "(AG)" means A or G, so a group of bare letters stays unless the text is known to be a regex.
    """

    def plain(match: re.Match[str]) -> str:
        if times := match["times"]:
            return match["group"] * int(times.strip("(){}"))
        if match["open"] and not is_regex:
            raise FormatError(
                f"{quoted(text)} has no fixed width. Give the number of repeats, as in ({match['group']})5."
            )
        is_plain = is_regex or len(match["group"]) == 1 or not match["group"].isalpha()
        return match["group"] if is_plain else match[0]

    text = text.removeprefix("^").removesuffix("$").translate(_SUBSCRIPTS)
    text = _SPACER.sub(lambda match: f"{match[1]}({','.join(filter(None, match.group(2, 3)))})", text)
    for _ in range(2):
        text = _GROUP.sub(plain, text[: 300 * MAX_QUERY_WIDTH])
    return text


def consensus_of(probabilities: Floats, alphabet: Alphabet) -> str:
    """Write a matrix as a string of IUPAC codes, or for protein as letters, brackets and x.

    The rules for nucleotides are Cavener's, as TRANSFAC applies them. One letter stands for a position if it
    has over half of it and twice as much as the next; two letters if together they have over three quarters;
    three if the fourth is all but absent; otherwise N. Protein has the rules for one and two letters, and
    then up to four letters that share nine tenths.

    >>> consensus_of(np.array([[0.9, 0, 0.1, 0], [0.45, 0.05, 0.45, 0.05], [0.3, 0.3, 0.2, 0.2]]), DNA)
    'ARN'
    """
    codes = {meant: code for code, meant in codes_of(DNA).items() if code not in "UX"}
    letters = DNA.letters if alphabet.is_nucleotide else alphabet.letters
    string = ""
    for position in probabilities:
        order = np.argsort(-position, kind="stable")
        p = position[order]
        needs = [p[0] > 0.5 and p[0] > 2 * p[1], p[:2].sum() > 0.75]
        needs += [p[3] < 0.01] if alphabet.is_nucleotide else [p[:3].sum() > 0.9, p[:4].sum() > 0.9]
        count = next((size for size, holds in enumerate(needs, 1) if holds), len(alphabet))
        chosen = "".join(sorted(letters[index] for index in order[:count]))
        if alphabet.is_nucleotide:
            string += codes[chosen]
        else:
            string += chosen if count == 1 else "x" if count == len(alphabet) else f"[{chosen}]"
    return string.replace("T", "U") if alphabet == RNA else string


def nucleotide_evidence(letters: str) -> float:
    """Weigh capitals that could be DNA or protein. The log odds are above 0 where DNA is likelier."""
    return sum(weight * letters.count(letter) for letter, weight in _EVIDENCE.items())


def nucleotide_alphabet(letters: str) -> Alphabet:
    """RNA if the letters have U and no T; otherwise DNA."""
    return RNA if "U" in letters and "T" not in letters else DNA


def add(record: Record, positions: list[str], alphabet: Alphabet, collector: Collector) -> None:
    """Add the motif of a string. Each position is shared equally among the letters that it allows."""
    if not positions:
        raise FormatError("It has no sequence or matrix.")
    table = shares(alphabet) > 0
    codes = [position.replace(".", "X") for position in positions]
    if unknown := set("".join(codes)) - {"^", *codes_of(alphabet)}:
        raise FormatError(f"{quoted(min(unknown))} is not a {alphabet.label} letter or ambiguity code.")
    allowed = table[[ord(code[0]) for code in codes]]
    for index, code in enumerate(codes):
        if len(code) > 1:
            named = table[[ord(letter) for letter in code.lstrip("^")]].any(axis=0)
            allowed[index] = ~named if code[0] == "^" else named
            if not allowed[index].any():
                raise FormatError(f"Position {index + 1} allows no letter.")
    record.values, record.is_from_letters = "probabilities", True
    collector.add(record, allowed / allowed.sum(axis=1, keepdims=True), alphabet)
