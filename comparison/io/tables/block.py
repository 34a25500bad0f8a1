"""One matrix as the general reader finds it, before its cells are made numbers."""

from dataclasses import dataclass, field

from comparison.io.text import Line, Row


@dataclass
class Block:
    """The lines of one matrix, and the text above it.

    `header` names a letter for each column. `labelled` rows each begin with their letter instead.
    A wide matrix that was printed in several pieces has its later pieces in `continued`. `corner` is the
    cell before the numbers of the positions.
    """

    heading: list[Line] = field(default_factory=list)
    title: Line | None = None
    header: Row | None = None
    rows: list[Row] = field(default_factory=list)
    labelled: bool = False
    numbered: bool = False
    continued: list["Block"] = field(default_factory=list)
    first_position: int | None = None
    corner: str = ""

    @property
    def line(self) -> int:
        """The number of the line to name in an error about this matrix."""
        if self.title:
            return self.title.number
        return self.header.line if self.header else self.rows[0].line if self.rows else self.heading[0].number

    @property
    def is_matrix(self) -> bool:
        """Whether the block is more than text alone, such as a note after the last matrix."""
        return bool(self.title or self.header or self.rows)
