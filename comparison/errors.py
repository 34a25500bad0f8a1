"""The errors that bad input raises. Each message is written to be shown to a user as it stands."""

from typing import Literal

LimitKind = Literal["size", "motifs", "width", "structure", "work"]


class ComparisonError(ValueError):
    """Input that cannot be used: the base of every error this package raises on purpose."""


class MotifError(ComparisonError):
    """A matrix that is not a motif, or motifs that cannot be compared with each other."""


class OptionError(ComparisonError):
    """An option with a value outside its range."""


class LimitError(ComparisonError):
    """Input that is valid but too large.

    `kind` says which limit it passed. "size" (bytes) and "motifs" (their number) are limits that the caller
    set, as the site does. "width" (columns), "structure" (nesting, lines or files) and "work" (the cost
    of one calculation) hold for every caller.
    """

    def __init__(self, *args: object, kind: LimitKind = "work") -> None:
        super().__init__(*args)
        self.kind = kind


class FormatError(ComparisonError):
    """Text or a file that cannot be read as motifs. The message names the place, as far as it is known."""

    def __init__(self, cause: str, *, line: int | None = None, motif: str = "", source: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line
        self.motif = motif
        self.source = source

    def __str__(self) -> str:
        parts = [self.source, self.motif and f"motif “{self.motif}”", self.line and f"line {self.line}"]
        place = ", ".join(part for part in parts if part)
        return f"{place}: {self.cause}" if place else self.cause


class ComparisonWarning(UserWarning):
    """A result that was computed as asked, but may mislead: the query is nearly flat, for example.

    These are the cautions that the site shows above a result. Silence them with
    `warnings.simplefilter("ignore", ComparisonWarning)`.
    """
