"""Judge whether letters are nucleotides, amino acids or just words."""

import re

from comparison.alphabet import ALPHABETS, PROTEIN, Alphabet
from comparison.io.codes import NUCLEOTIDE_LETTERS, PROTEIN_LETTERS
from comparison.io.collector import Collector
from comparison.io.strings import patterns
from comparison.io.strings.phosphosites import without_phosphates
from comparison.io.text import advice_to_set, quoted

NUCLEOTIDES = re.compile(r"(?:[ACGTUNRYSWKMBDHVacgtunryswkmbdhv\[\]/]|[({]\d++[)}])++")
_WORDS = re.compile(r"[A-Za-z]++(?: ++[A-Za-z]++)++")
_PATTERN_SIGN = re.compile(r"[\[({]|[A-Za-z]-[A-Za-z]-|xx|[A-Z]x[A-Z]")
_BOTH = "The letters are valid as both DNA and protein. They were read as {}."
ADVICE = "Give a matrix, a consensus such as TGASTCA, aligned sites, or a motif file."


def is_nucleotides(text: str) -> bool:
    """Whether a cell of a table is four or more IUPAC codes, and no ordinary word."""
    return (
        len(text) >= 4
        and bool(NUCLEOTIDES.fullmatch(text))
        and (text.isupper() or patterns.nucleotide_evidence(text.upper().replace("U", "T")) > 2)
    )


def is_peptide(text: str) -> bool:
    """Whether a cell of a table is four or more amino acids, or a pattern of them."""
    if without_phosphates(text):
        return True
    letters = re.sub(r"[^A-Za-z]", "", text[:1000]).replace("x", "X")
    return (
        len(letters) >= 4 and set(letters) <= PROTEIN_LETTERS and not re.search(r"[A-WYZ]\d| ", text[:1000])
    )


def is_mistyped(text: str) -> bool:
    """Whether text is nucleotides but for a slip or two. That is likelier than a peptide of ACGT."""
    letters = text.upper()
    return len(letters) >= 5 and sum(map(letters.count, "ACGTUN")) >= 0.75 * len(letters)


def could_be_protein(text: str) -> bool:
    """Whether text is a peptide in capitals, or a pattern. Most words are spelt with those letters too."""
    letters = re.sub(r"[^A-Za-z]", "", text)
    if len(letters) < 3 or not set(letters.upper()) <= PROTEIN_LETTERS or _WORDS.fullmatch(text):
        return False
    return letters.replace("x", "X").isupper() or bool(_PATTERN_SIGN.search(text))


def is_likelier_protein(letters: str) -> bool:
    """Whether letters are far likelier protein than DNA.

    Most users bring DNA, so that takes odds of 20 to 1.
    """
    if not set(letters) <= NUCLEOTIDE_LETTERS:
        return True
    return set(letters) <= PROTEIN_LETTERS and patterns.nucleotide_evidence(letters) < -3


def looks_meant(text: str, alphabet: Alphabet, collector: Collector) -> bool:
    """Whether text is meant as a motif, and is no word that happens to have the right letters."""
    text = text[:1000]
    letters = re.sub(r"[^A-Z]", "", text.upper())
    if not letters or collector.options.alphabet:
        return bool(letters)
    if alphabet is PROTEIN:
        return could_be_protein(text)
    if not set(letters) <= NUCLEOTIDE_LETTERS:
        return is_mistyped(letters)
    # Few words are spelt without B, D, H and V or mostly with bases, and few consensus strings otherwise.
    plausible = not re.search("[BDHV]", letters) or sum(map(letters.count, "ACGTU")) > len(letters) / 2
    if " " in text or text.islower():
        return plausible
    return text.isupper() or is_mistyped(letters) or not text.istitle()


def why_not(text: str) -> str:
    """Say why a text is not a motif, with the advice that fits it."""
    as_protein = f"If it is a peptide, {advice_to_set('alphabet', 'protein')}."
    if text.isalpha() and set(text.upper()) <= PROTEIN_LETTERS:
        if len(text) < 3 and text.isupper():
            return f"{quoted(text)} is too short to tell a peptide from a word. {as_protein}"
        if not text.isupper():
            return (
                f"{quoted(text)} reads as a word, not as a motif. If it is a peptide, write it in capitals."
            )
    stranger = next(
        (each for each in text[:1000] if each.upper() not in NUCLEOTIDE_LETTERS and not each.isspace()), ""
    )
    cause = f"{quoted(stranger)} is not a DNA or RNA letter" if stranger else "it reads as ordinary words"
    advice = as_protein if could_be_protein(text) else ADVICE
    return f"{quoted(text)} is not a motif: {cause}. {advice}"


def likeliest_alphabet(
    letters: str, collector: Collector, may_be_protein: bool = True, quietly: bool = False
) -> Alphabet:
    """Choose the alphabet of these letters, unless the user did, and record any guess."""
    if collector.options.alphabet:
        return ALPHABETS[collector.options.alphabet]
    nucleotides = patterns.nucleotide_alphabet(letters)
    if not set(letters) <= NUCLEOTIDE_LETTERS:
        if not may_be_protein or is_mistyped(letters):
            return nucleotides
        note = "Some letters are not DNA or RNA codes, so all were read as amino acids."
        collector.guess("alphabet", "protein", "" if quietly else note)
        return PROTEIN
    if "T" in letters and "U" in letters:
        collector.guess("alphabet", "dna", "The letters include both T and U. They were read as DNA.")
    evidence = patterns.nucleotide_evidence(letters)
    if evidence >= 1 or not set(letters) <= PROTEIN_LETTERS:
        return nucleotides
    if not may_be_protein:
        collector.guess("alphabet", "dna", _BOTH.format("DNA") if len(letters) >= 3 else "")
        return nucleotides
    alphabet = PROTEIN if is_likelier_protein(letters) else nucleotides
    collector.guess("alphabet", alphabet.name, _BOTH.format(alphabet.label))
    return alphabet
