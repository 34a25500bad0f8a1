"""Recognise the marks that papers and programs put on a phosphorylated serine, threonine or tyrosine."""

import re

NOTE = (
    "Phosphorylated residues, such as pS, were read as plain S, T and Y. The phosphate itself is not "
    "compared, because known motifs have only the 20 amino acids."
)
_RESIDUE = r"(?:Ser|Thr|Tyr|[STY])"
_PREFIX = r"(?:[Pp]hospho-?|\(ph?\)|p)"
_SUFFIX = r"[(\[](?:ph?|(?i:phospho|unimod:21)|\+?(?:80|79\.9\d*+))[)\]]"
# pS, pSer, p[ST] and p(S/T); pS/pT and pS/T are one position.
_PREFIXED = re.compile(
    rf"{_PREFIX}(?:{_RESIDUE}(?:/p?{_RESIDUE})*+|\[[STY/|]++\]|\((?:{_RESIDUE}/)++{_RESIDUE}\))"
)
_BRACKETED = re.compile(rf"[(\[](?:p?{_RESIDUE}[/|,]?){{1,3}}[)\]]")
_SUFFIXED = re.compile(rf"(?<=[STY\])]){_SUFFIX}")
# These could also be a repeat, a footnote or a letter, so they count only in what is plainly a peptide.
_FAINT = re.compile(r"(?<=[STY\])])(?:[*#]|p(?![STY]))")
_PLAINLY_PEPTIDE = re.compile("[EFILPQXx]")
# PhosphoSitePlus writes the modified residue in lower case, among capitals on both sides.
_LOWER_CASE = re.compile(r"[A-Z]{2,}+(?:[sty][A-Z]*+){1,3}(?<=[A-Z])")
_ANY_MARK = re.compile(r"[psty*#(\[]")
_ONE_LETTER = {"Ser": "S", "Thr": "T", "Tyr": "Y"}


def without_phosphates(text: str) -> str | None:
    """Write a peptide without its marks of phosphorylation. None if it has none, or is no peptide.

    >>> [without_phosphates(text) for text in ("RxRxxpS", "[pS/pT]Q", "S(ph)PxK", "RRxS*", "CpT", "spot")]
    ['RxRxxS', '[ST]Q', 'SPxK', 'RRxS', None, None]
    """
    if len(text) > 300 or not _ANY_MARK.search(text):
        return None
    if _LOWER_CASE.fullmatch(text) and _PLAINLY_PEPTIDE.search(text):
        return re.sub("[sty]", lambda match: match[0].upper(), text)
    plain = _BRACKETED.sub(lambda match: _position(match) if "p" in match[0] else match[0], text)
    plain = _SUFFIXED.sub("", _PREFIXED.sub(_position, plain))
    if _PLAINLY_PEPTIDE.search(plain):
        plain = _FAINT.sub("", plain)
    letters = re.sub("[^A-Za-z]", "", plain).replace("x", "X")
    # In CpG or ApT, the p is the bond between two bases.
    is_peptide = letters.isupper() and (bool(letters.strip("ACGTUN")) or text == "pT")
    return plain if plain != text and is_peptide and not re.search(r"[A-WYZ]\d", plain) else None


def _position(match: re.Match[str]) -> str:
    residues = "".join(_ONE_LETTER.get(each, each) for each in re.findall(_RESIDUE, match[0]))
    return residues if len(residues) == 1 else f"[{residues}]"
