"""Turn a matrix of counts, probabilities or scores into a motif, or say why it is none."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NoReturn

import numpy as np

from comparison.alphabet import Alphabet, Floats
from comparison.errors import FormatError
from comparison.io import log_odds, value_types
from comparison.io.record import Record, Values
from comparison.io.text import advice_to_set
from comparison.motif import MAX_SITES, Motif
from comparison.wording import some_of

# Stands for minus infinity, the log odds of a letter never seen.
_LOWEST_WEIGHT = -20.0
# What the largest contribution becomes before the softmax.
_SHARPNESS = 4
_FREQUENCIES = ("counts", "probabilities")
_GUESSED = {
    "energies": "The numbers were read as energies, where the lowest is the best letter.",
    "affinities": "The numbers were read as relative affinities, where the highest is the best letter.",
}
_FROM_CONTRIBUTIONS = (
    "The numbers were read as contribution scores (a CWM), which give only rough probabilities. "
    "If you have them, give the probabilities (a PFM) or TF-MoDISco's .h5 file instead."
)


@dataclass(slots=True)
class Conversion:
    """Turns one matrix into a motif. `matrix` is (width, letters); `lines` has its positions' lines, if any.

    `chosen` is the kind of numbers that the user named. Afterwards `kind` is the one taken, `is_guess` says
    whether the user should confirm it, `notes` are about this motif, and `general_notes` about all like it.
    """

    record: Record
    matrix: Floats
    alphabet: Alphabet
    lines: Sequence[int]
    chosen: Values | None
    default_sites: float
    literal: bool
    details: dict[str, Any]
    kind: Values = "counts"
    is_guess: bool = False
    notes: list[str] = field(default_factory=list)
    general_notes: list[str] = field(default_factory=list)

    def motif(self) -> Motif:
        """Guess what the numbers are, unless that is known, and build the motif."""
        least = np.minimum.reduce(self.matrix, axis=None)
        if -1e-9 < least < 0:
            # Rounding error, as in 1 minus the other three.
            self.matrix, least = self.matrix.clip(min=0), 0
        if not least >= 0:
            self._check_finite()
            self._take(self._signed_kind())
            if self.kind in _FREQUENCIES:
                self._refuse(
                    self.matrix < 0, "holds a negative number, which no count or probability can be."
                )
            return self._from_scores()
        column = np.add.reduce(self.matrix, axis=1, keepdims=True)
        totals = sorted(filter(None, column.ravel().tolist()))
        if not totals:
            raise FormatError("The matrix is all zeros.")
        if totals[-1] > MAX_SITES:
            self._refuse(column > MAX_SITES, "holds a number that is infinite or too large.")
        self._take(self._unsigned_kind(totals))
        if self.kind in (*_FREQUENCIES, "affinities"):
            return self._from_frequencies(column, totals)
        return self._from_scores()

    def _take(self, kind: Values) -> None:
        """Settle what the numbers are, and note it if the user should confirm that."""
        self.kind = kind
        if self.chosen is None and kind != self.record.values and kind not in (*_FREQUENCIES, "log-odds"):
            self.is_guess = True
            self.general_notes += [_GUESSED[kind]] if kind in _GUESSED else []

    def _unsigned_kind(self, totals: list[float]) -> Values:
        stated, chosen = self.record.values, self.chosen
        if stated and self.record.is_from_letters:
            return stated
        if stated and stated not in _FREQUENCIES:
            return chosen or stated
        judged = value_types.of_unsigned(self.matrix, totals, self.record)
        if chosen is None:
            if judged == "contributions" and stated == "probabilities":
                self._refuse_scores(self.matrix >= 0, judged)
            return judged
        # One choice covers all files, and must not turn a database that is read beside them upside down.
        if (
            chosen not in _FREQUENCIES
            and judged in _FREQUENCIES
            and (stated or value_types.are_near(totals, 1))
        ):
            self.general_notes.append(f"Numbers that are plainly {judged} were not read as {chosen}.")
            return judged
        return chosen

    def _signed_kind(self) -> Values:
        stated = self.record.values
        if self.chosen or (stated and stated not in _FREQUENCIES):
            return self.chosen or stated or "log-odds"
        if value_types.has_stray_negatives(self.matrix):
            return "counts"
        judged = value_types.of_signed(self.matrix, self.record.background)
        if stated == "probabilities":
            if judged == "log-odds":
                return stated
            self._refuse_scores(self.matrix < 0, judged or "contributions")
        if judged is None:
            self._refuse(
                self.matrix < 0,
                "is the first with negative values. The numbers do not look like log odds, energies or "
                f"contribution scores. If they are one of these, {advice_to_set('values', 'log-odds')}, "
                "“energies” or “contributions”.",
            )
        return judged

    def _check_finite(self) -> None:
        if np.isnan(self.matrix).any():
            self._refuse(np.isnan(self.matrix), "holds NaN or null in place of a number.")
        self.matrix = np.where(self.matrix == -np.inf, _LOWEST_WEIGHT, self.matrix)
        if np.abs(self.matrix).max() > MAX_SITES:
            self._refuse(np.abs(self.matrix) > MAX_SITES, "holds a number that is infinite or too large.")

    def _refuse(self, faulty: np.ndarray, fault: str) -> NoReturn:
        """Raise an error about the first position where `faulty` holds."""
        position = int(faulty.any(axis=1).argmax())
        raise FormatError(
            f"Position {position + 1} {fault}", line=self.lines[position] if self.lines else None
        )

    def _refuse_scores(self, faulty: np.ndarray, judged: Values) -> NoReturn:
        """Refuse scores under a heading that promises probabilities, and say how to have them read."""
        what = "contribution scores (a CWM)" if judged == "contributions" else judged
        self._refuse(
            faulty,
            f"should hold probabilities, but the numbers look like {what}. Export the motif as probabilities "
            f"(a PFM), or {advice_to_set('values', judged)}.",
        )

    def _from_frequencies(self, column: Floats, totals: list[float]) -> Motif:
        matrix = self.matrix
        if len(totals) < len(matrix):
            if self.literal:
                self._refuse(column == 0, "is all zeros.")
            empty = [str(position + 1) for position in np.flatnonzero(column == 0).tolist()]
            which = f"Position {empty[0]} is" if len(empty) == 1 else f"Positions {some_of(empty)} are"
            self.notes.append(f"{which} all zeros, as a spacer or padding is. Any letter was allowed there.")
            matrix = np.where(column == 0, totals[len(totals) // 2] / matrix.shape[1], matrix)
            column = matrix.sum(axis=1, keepdims=True)
        if self.kind == "counts":
            if not (self.record.values or self.chosen) and value_types.are_doubtful_counts(matrix, totals):
                self.is_guess = True
                self.notes.append(
                    f"The numbers were read as counts, though their totals run from {totals[0]:.3g} "
                    f"to {totals[-1]:.3g}."
                )
            return Motif.from_counts(self.record.id, matrix, self.alphabet, **self.details)
        if self.kind == "probabilities" and not (
            value_types.are_near(totals, 1) or value_types.are_near(totals, 100)
        ):
            worst = int(np.abs(column - 1).argmax())
            self.notes.append(
                f"Position {worst + 1} sums to {column[worst, 0]:.3g}, not 1. Each was rescaled to sum to 1."
            )
        return self._with(matrix / column)

    def _from_scores(self) -> Motif:
        matrix = self.matrix
        if self.kind == "contributions":
            self.general_notes.append(_FROM_CONTRIBUTIONS)
            # The letters of a repressive pattern stand out downwards.
            if value_types.skewness(matrix) < 0:
                self.notes.append("Its contributions are negative, so the lowest is the best letter.")
                matrix = -matrix
            return self._softmax(_SHARPNESS * matrix / np.abs(matrix).max())
        if self.kind == "affinities":
            return self._softmax(matrix)
        if self.kind == "energies":
            matrix = -self.record.scale * matrix
        if value_types.are_log_probabilities(matrix):
            return self._softmax(log_odds.fit(matrix).nats)
        return self._softmax(matrix) if self.kind == "energies" else self._from_log_odds(matrix)

    def _from_log_odds(self, matrix: Floats) -> Motif:
        stated = self.record.background
        if (scale := log_odds.scale_of(matrix, stated)) > 1:
            self.general_notes.append(f"The weights were read as log odds multiplied by {scale:,}.")
            matrix = matrix / scale
        fit = log_odds.best_fit(matrix, stated)
        if fit.background:
            self.details["background"] = fit.background
            self.general_notes.append(_on_background(fit.background, self.alphabet))
        elif not fit.is_exact and fit.misfit > value_types.ROUNDING:
            self.is_guess = not (self.chosen or self.record.values == "log-odds")
            self.notes.append(
                "The weights fit log odds poorly, so the probabilities made from them are approximate."
            )
        sites = self.record.sites or self.default_sites
        return Motif.from_weights(self.record.id, matrix, self.alphabet, sites=sites, **self.details)

    def _softmax(self, logs: Floats) -> Motif:
        odds = np.exp(logs - logs.max(axis=1, keepdims=True))
        return self._with(odds / odds.sum(axis=1, keepdims=True))

    def _with(self, probabilities: Floats) -> Motif:
        """Build the motif from its final probabilities."""
        sites = self.record.sites or self.default_sites
        if sites == 1 != self.default_sites and not self.literal and probabilities.max(axis=1).min() < 0.99:
            sites = self.default_sites
            self.general_notes.append(
                "The file says that a motif has one site (nsites= 1), but one site cannot give fractional "
                f"probabilities. That count was taken for a placeholder, and {sites:g} was used."
            )
        return Motif(
            self.record.id, alphabet=self.alphabet, probabilities=probabilities, sites=sites, **self.details
        )


def _on_background(background: tuple[float, ...], alphabet: Alphabet) -> str:
    shares = ", ".join(f"{letter} {p:.2f}" for letter, p in zip(alphabet.letters, background, strict=True))
    which = f"of {shares}" if alphabet.is_nucleotide else "that is not uniform"
    return f"The log odds were made on a background {which}, which was used to turn them into probabilities."
