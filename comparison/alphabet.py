"""The three alphabets, and the background frequencies of their letters."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from comparison.errors import OptionError

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Alphabet:
    """Letters in matrix order. In ACGT and ACGU order, reversing a column complements it."""

    name: str
    letters: str
    label: str

    def __len__(self) -> int:
        return len(self.letters)

    @property
    def is_nucleotide(self) -> bool:
        return len(self.letters) == 4

    @property
    def is_double_stranded(self) -> bool:
        return self.name == "dna"

    def background(self, frequencies: Sequence[float] | Floats | None = None) -> Floats:
        """Frequencies that sum to 1: uniform if none are given, and averaged over both strands for DNA.

        >>> DNA.background([0.4, 0.2, 0.2, 0.2]).round(2).tolist()
        [0.3, 0.2, 0.2, 0.3]
        """
        if frequencies is None:
            return np.full(len(self), 1 / len(self))
        values = np.array(frequencies, dtype=np.float64)
        if values.shape != (len(self),):
            raise OptionError(
                f"The background has {values.size} frequencies, but {self.label} has {len(self)} letters."
            )
        if not ((values > 0) & (values < 1e300)).all():
            raise OptionError("Every background frequency must be a finite number above 0.")
        values /= values.sum()
        if values.min() < 1e-6:
            raise OptionError("No background frequency may be below a millionth of the total.")
        return (values + values[::-1]) / 2 if self.is_double_stranded else values


DNA = Alphabet("dna", "ACGT", "DNA")
RNA = Alphabet("rna", "ACGU", "RNA")
PROTEIN = Alphabet("protein", "ACDEFGHIKLMNPQRSTVWY", "protein")
ALPHABETS = {alphabet.name: alphabet for alphabet in (DNA, RNA, PROTEIN)}
