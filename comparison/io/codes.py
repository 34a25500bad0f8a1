"""IUPAC's ambiguity codes for nucleotides and amino acids."""

from functools import cache

import numpy as np

from comparison.alphabet import DNA, PROTEIN, Alphabet, Floats

_NUCLEOTIDE_CODES = {
    **{"A": "A", "C": "C", "G": "G", "T": "T", "U": "T"},
    **{"R": "AG", "Y": "CT", "S": "CG", "W": "AT", "K": "GT", "M": "AC"},
    **{"B": "CGT", "D": "AGT", "H": "ACT", "V": "ACG", "N": "ACGT", "X": "ACGT"},
}
_PROTEIN_CODES = {letter: letter for letter in PROTEIN.letters}
_PROTEIN_CODES |= {"B": "DN", "Z": "EQ", "J": "IL", "X": PROTEIN.letters}
NUCLEOTIDE_LETTERS = frozenset(_NUCLEOTIDE_CODES)
PROTEIN_LETTERS = frozenset(PROTEIN.letters + "X")


def codes_of(alphabet: Alphabet) -> dict[str, str]:
    """The letters that each code stands for, with T for U."""
    return _NUCLEOTIDE_CODES if alphabet.is_nucleotide else _PROTEIN_CODES


@cache
def shares(alphabet: Alphabet) -> Floats:
    """Tabulate how each ASCII code divides among the alphabet's letters.

    A code that is no letter has zeros.
    """
    letters = DNA.letters if alphabet.is_nucleotide else PROTEIN.letters
    table = np.zeros((128, len(alphabet)))
    for code, meant in codes_of(alphabet).items():
        table[ord(code), [letters.index(letter) for letter in meant]] = 1 / len(meant)
    return table
