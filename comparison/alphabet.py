"""The three alphabets, and the background frequencies of their letters."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from comparison.errors import OptionError

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Alphabet:
    """The letters of a motif, in the order of its matrix. Use one of `DNA`, `RNA` and `PROTEIN`.

    Nucleotides are in the order ACGT or ACGU, so that reversing a position's numbers complements it.

    Attributes
    ----------
    name : str
        "dna", "rna" or "protein", as options take it.
    letters : str
        The letters, such as "ACGT".
    label : str
        The name to show in a sentence, such as "DNA".
    """

    name: str
    letters: str
    label: str

    def __len__(self) -> int:
        return len(self.letters)

    @property
    def is_nucleotide(self) -> bool:
        """Whether this is DNA or RNA."""
        return len(self.letters) == 4

    @property
    def is_double_stranded(self) -> bool:
        """Whether a motif is also compared on the reverse strand, which holds only for DNA."""
        return self.name == "dna"

    def background(self, frequencies: Sequence[float] | Floats | None = None) -> Floats:
        """Check background frequencies, and scale them to sum to 1. For DNA, both strands are averaged.

        Parameters
        ----------
        frequencies : sequence of float, optional
            One number above 0 for each letter. The default is uniform.

        Returns
        -------
        ndarray, shape (letters,)

        Raises
        ------
        OptionError
            If their number is wrong, or one is not finite or is below a millionth of the total.

        Examples
        --------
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
