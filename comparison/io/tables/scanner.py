"""Cut text into blocks: some lines of heading, then the rows of one matrix."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from comparison.alphabet import DNA, PROTEIN
from comparison.errors import FormatError, LimitError
from comparison.io.codes import shares
from comparison.io.limits import WIDEST, Budget
from comparison.io.tables.block import Block
from comparison.io.tables.cells import row_of, spread
from comparison.io.text import NUMBER, Line, Row, lines_of, quoted

# Twenty amino acids, with room for ambiguity codes, an index and annotations.
_MOST_LETTERS = 50
_POSITION = re.compile(r"(?:v|x|p|pos|position|col|column)?[_. ]?(\d{1,6})", re.I | re.A)
_COORDINATE = re.compile(r"([-+]?\d{1,10})(?:[.,]0++)?", re.ASCII)
_WITH_EXPONENT = re.compile(r"[-+]?\d(?:[.,]\d{1,20})?[eE]\+?0{0,2}\d", re.ASCII)
_POSITION_WORD = re.compile(r"p[o0]|pos(ition)?s?|base|letter|nt|nucleotide|residue|aa", re.I)
_GENERIC = re.compile(
    r"unnamed|0|index|row|names?|id|motif|matrix|p[cfpw]m|nuc|bases|letters|symbol|v1|values|counts|data",
    re.I,
)
_SUMMARY = re.compile(r"sum|totals?|consensus|cons|ic|ent|bits", re.I)
# These may also name a motif, in a title or a column of ids.
_STATISTIC = re.compile(r"mean|average|median|background|bg|other|entropy", re.I)
# Under their headers, R prints the columns' types and pandas the name of its index.
_SUBHEADER = re.compile(rf"\s*+(?:(?:<\w++>\s*+)++|(?:{_POSITION_WORD.pattern}|index)\s*+)", re.I)
_CUT_SHORT = re.compile(r"#.{0,10}\b\d++ more (?:row|variable)")
_LETTER = re.compile(r"(?:(?:p|f|n|freq|prob|count)[_.]?)?([A-Z])(?:[_.](?:freq|prob|count)s?)?|([a-z*-])")
_BASES = {"adenine": "A", "cytosine": "C", "guanine": "G", "thymine": "T", "uracil": "U"}
_ONLY_NUMBERS = re.compile(r" *+-?\d[-+\d.,;eE \t]*+")
_CAPITALS = frozenset(PROTEIN.letters + "U")
_RULE = re.compile(r"[-=_*+|:`\s\[\](),]++")

_CODED_ROWS = re.compile(
    r"(?:^[ACGTRYSWKMBDHVN](?:[ \t]++\d{1,15}+(?:\.\d++)?+){4}[ \t]*+(?:\n|\Z)){4,}+", re.MULTILINE
)
_EVEN = 0.02


def is_generic(corner: str) -> bool:
    """Whether the corner cell of a table says only what its rows or columns are."""
    words = re.findall(r"[^\W_]+", corner)
    return len(corner) < 2 or all(
        _POSITION_WORD.fullmatch(word) or _GENERIC.fullmatch(word) for word in words
    )


def names_positions(cell: str) -> bool:
    """Whether a heading says that its column numbers the positions."""
    return cell.lower() in ("pos", "position")


def is_summary_name(cell: str) -> bool:
    """Whether a label names a summary, such as "total" or "consensus"."""
    return _SUMMARY.fullmatch(cell) is not None


def letter_in(cell: str) -> str:
    """The letter that a label such as "A", "a", "freq_A" or "Adenine" stands for, or ""."""
    if len(cell) == 1:
        return cell if cell.isalpha() or cell in "*-+." else ""
    match = _LETTER.fullmatch(cell)
    return match[1] if match else _BASES.get(cell.lower(), "")


def is_header(cells: list[str], most_others: int = 5) -> bool:
    """Whether the cells name a letter for each column, but for a few."""
    if not 4 <= len(cells) <= _MOST_LETTERS or cells[1][:1].isdigit():
        return False
    letters = [letter for letter in map(letter_in, cells) if letter]
    return (
        len(letters) >= max(4, len(cells) - most_others)
        and len(set(letters)) == len(letters)
        and {"A", "C", "G"} <= {letter.upper() for letter in letters}
        # SwissRegulon heads its column of information "inf".
        and not any(NUMBER.fullmatch(cell) for cell in cells if cell != "inf")
    )


def plain_number(cell: str) -> str:
    """Write a whole number plainly if a spreadsheet gave it an exponent. Any other cell stays as it is.

    >>> plain_number("1.2E+01"), plain_number("1.25E+01"), plain_number("V1")
    ('12', '1.25E+01', 'V1')
    """
    value = float(cell.replace(",", ".")) if _WITH_EXPONENT.fullmatch(cell) else 0.5
    return str(int(value)) if value.is_integer() else cell


def first_position(cells: list[str]) -> int | None:
    """If the cells count positions, as in "1 2 3" or "V7 V8 V9", give the first of them."""
    start = None
    for offset, cell in enumerate(cells):
        match = _POSITION.fullmatch(plain_number(cell))
        if match is None or (start is not None and int(match[1]) != start + offset):
            return None
        start = int(match[1]) - offset
    return start


def blocks_of(text: str, budget: Budget, first_line: int = 1) -> Iterator[Block]:
    """Cut text into blocks. A matrix that was printed in several pieces comes as one."""
    budget.spend_lines(text.count("\n"))
    held = None
    for block in _Scanner(budget).scan(lines_of(_without_consensus_codes(text), first_line)):
        if held and _continues(block, held):
            held.continued.append(block)
            continue
        if held:
            yield held
        held = block
    if held:
        yield held


def _without_consensus_codes(text: str) -> str:
    """Remove the consensus code that begins each row in ENCODE's layout, where it looks like a label."""
    return _CODED_ROWS.sub(_bare_rows, text)


def _bare_rows(match: re.Match[str]) -> str:
    lines = match[0].splitlines(keepends=True)
    codes = [ord(line[0]) for line in lines]
    matrix = np.array([line[1:].split() for line in lines], dtype=np.float64)
    could_be_labels = sorted(codes) == sorted(map(ord, DNA.letters))
    if spread(matrix.sum(axis=1)) > _EVEN or (could_be_labels and spread(matrix.sum(axis=0)) <= _EVEN):
        return match[0]
    best_within_code = (matrix * (shares(DNA)[codes] > 0)).max(axis=1)
    return "".join(line[1:] for line in lines) if (best_within_code == matrix.max(axis=1)).all() else match[0]


def _continues(block: Block, held: Block) -> bool:
    """Whether the block's columns are numbered on from the last piece of the matrix before it."""
    last = held.continued[-1] if held.continued else held
    if block.title or block.heading or not block.rows or not last.rows or last.first_position is None:
        return False
    return block.first_position == last.first_position + len(last.rows[0].cells) - 1


def _first_coordinate(cells: list[str]) -> int | None:
    """Like `first_position`, but the numbers need only rise, as "-2 -1 +1" does."""
    if cells and _SUMMARY.fullmatch(cells[-1]):
        cells = cells[:-1]
    numbers = [int(match[1]) for match in map(_COORDINATE.fullmatch, map(plain_number, cells)) if match]
    if not cells or len(numbers) < len(cells):
        return first_position(cells)
    return numbers[0] if all(a < b for a, b in pairwise(numbers)) else None


class _Scanner:
    """Takes lines one by one, and gives a block each time that a matrix ends."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.block = Block()
        self.labels: set[str] = set()
        self.unbroken = 0
        self.last_summary = (0, "")
        # Text since the last row: the next matrix's heading, or else a fault in this one.
        self.pending: list[Line] = []

    def scan(self, lines: Iterable[Line]) -> Iterator[Block]:
        """Give the blocks of these lines."""
        for line in lines:
            if not self._extends_block(line) and (finished := self._take(line)) is not None:
                yield finished
        if (finished := self._begin()) is not None:
            yield finished
        if self.block.heading:
            yield self.block

    def _extends_block(self, line: Line) -> bool:
        """Take the commonest line quickly: one more row of numbers, as long as the one before."""
        rows = self.block.rows
        if self.pending or not rows or not _ONLY_NUMBERS.fullmatch(line.text):
            return False
        row = row_of(line)
        if len(row.cells) != len(rows[-1].cells):
            return False
        self._append(row)
        return True

    def _take(self, line: Line) -> Block | None:
        """Sort one line into the current block. Returns the block that this line brings to an end, if any."""
        if line.content.startswith(">"):
            finished = self._begin()
            self.block.title = line
            return finished
        if line.is_comment:
            if self.block.rows and _CUT_SHORT.match(line.content):
                raise FormatError(
                    "The printout leaves numbers out. Save the whole matrix to a file.", line=line.number
                )
            # NumPy saves a header as a comment.
            row = row_of(Line(line.number, line.text.replace("#", " ", 1)))
            if is_header(row.cells):
                return self._header(row)
            self._text(line)
            return None
        row = row_of(line)
        if not row.cells or _RULE.fullmatch(line.text):
            self.budget.spend_text_lines()
            return None
        if len(row.cells) > WIDEST + 2:
            raise LimitError(f"Line {row.line} is wider than the limit of {WIDEST:,} columns.", kind="width")
        first = row.cells[0]
        if not first[0].isdigit():
            if is_header(row.cells):
                return self._header(row)
            if (position := self._column_numbers(row)) is not None:
                return self._new_piece(position)
            if self._is_summary_row(row):
                if self.last_summary == (row.line - 1, first):
                    raise FormatError(
                        f"Several rows are labelled {quoted(first)}. If that is a motif's id, give its "
                        "column the heading “motif”.",
                        line=row.line,
                    )
                self.last_summary = (row.line, first)
                self.budget.spend_text_lines()
                return None
        if self._is_row(row):
            return self._row(row)
        self._text(line)
        return None

    def _is_summary_row(self, row: Row) -> bool:
        """Whether a line inside a table is no position or letter, but a total, a mean or a second header."""
        if not self.block.rows:
            return self.block.header is not None and _SUBHEADER.fullmatch(row.text) is not None
        if not _STATISTIC.fullmatch(row.cells[0]):
            return _SUMMARY.fullmatch(row.cells[0]) is not None
        labels = [each.cells[0] for each in (*self.block.rows[-2:], row)]
        are_ids = any(a == b and len(a) > 1 and not NUMBER.fullmatch(a) for a, b in pairwise(labels))
        return self._is_row(row) and not are_ids

    def _begin(self) -> Block | None:
        finished = self.block if self.block.is_matrix else None
        self.block, self.labels, self.pending = Block(self.pending), set(), []
        return finished

    def _text(self, line: Line) -> None:
        self.budget.spend_text_lines(1 + len(line.text) // 200)
        self.pending.append(line)

    def _open(self) -> Block | None:
        """Get a block ready for a first row: the one that a title has just opened, or a new one."""
        if self.block.rows or self.block.header or not (self.block.title or self.block.numbered):
            return self._begin()
        self.block.heading += self.pending
        self.pending = []
        return None

    def _header(self, row: Row) -> Block | None:
        self._retract_title(row)
        finished = self._open()
        self.block.header = row
        return finished

    def _column_numbers(self, row: Row) -> int | None:
        """If a line plainly numbers columns, as "Pos 1 2 3" or "V1 V2 V3" do, give its first position."""
        if _POSITION_WORD.fullmatch(row.cells[0]):
            return _first_coordinate(row.cells[1:])
        return first_position(row.cells) if len(row.cells) > 1 or "[," in row.text else None

    def _new_piece(self, position: int) -> Block | None:
        self.budget.spend_text_lines(2)
        finished = self._open()
        self.block.numbered, self.block.first_position = True, position
        return finished

    def _is_row(self, row: Row) -> bool:
        first = row.cells[0]
        if NUMBER.fullmatch(first):
            follows_a_row = self.block.rows and not self.pending and self.block.rows[-1].line == row.line - 1
            if follows_a_row or (len(row.cells) == 1 and self.block.numbered):
                return True
        sample = row.cells[:12]
        numeric = sum(map(bool, map(NUMBER.fullmatch, sample)))
        if letter_in(first):
            return numeric > 0 and 2 * numeric >= len(sample) - 1
        return (numeric >= 3 and 2 * numeric >= len(sample)) or numeric == len(sample) == 2

    def _row(self, row: Row) -> Block | None:
        self._retract_title(row)
        if (
            len(row.cells) > 2
            and row.cells[0].isdigit()
            and row.cells[1] in _CAPITALS
            and self._takes_letters()
        ):
            # R numbers the rows of a data frame, before its column of letters.
            row = row._replace(cells=row.cells[1:])
        block, finished = self.block, None
        letter = "" if block.header and not self.pending else letter_in(row.cells[0])
        if (position := self._bare_column_numbers(row, letter)) is not None:
            numbering = block.rows.pop().cells
            finished = self._new_piece(position)
            self.block.corner = numbering[0] if len(numbering) == len(row.cells) else ""
        elif self._starts_another(row, letter) if block.rows else not block.header:
            finished = self._open()
        else:
            block.rows += [row_of(line) for line in self.pending if not line.is_comment]
            self.pending = []
        block = self.block
        if not block.rows:
            block.labelled = bool(letter) and not block.header
        self._append(row)
        if letter:
            self.labels.add(letter)
        return finished

    def _append(self, row: Row) -> None:
        rows = self.block.rows
        # A blank line may begin another motif, and the limit is on each.
        self.unbroken = self.unbroken + 1 if rows and rows[-1].line == row.line - 1 else 1
        rows.append(row)
        if self.unbroken > (WIDEST if len(row.cells) <= _MOST_LETTERS else 10 * _MOST_LETTERS):
            raise LimitError(
                f"The table at line {self.block.line} is past the limit of {WIDEST:,} columns.", kind="width"
            )

    def _retract_title(self, following: Row) -> None:
        """Turn a lone row back into a title, if it begins with a word and is unlike the row that follows."""
        block = self.block
        if len(block.rows) != 1 or block.header or block.title or block.labelled:
            return
        (row,) = block.rows
        is_unlike = len(row.cells) != len(following.cells) or is_header(following.cells)
        if is_unlike and len(row.cells[0]) > 3 and row.cells[0].isalpha():
            block.heading += [Line(row.line, row.text), *self.pending]
            self.pending = block.heading
            self.block = Block()

    def _bare_column_numbers(self, row: Row, letter: str) -> int | None:
        """If the row before was plain column numbers, as pandas writes, give its first position."""
        rows = self.block.rows
        if not rows or self.block.header or (self.block.labelled and letter_in(rows[-1].cells[0])):
            return None
        cells = rows[-1].cells
        if letter and len(cells) == len(row.cells) and not NUMBER.fullmatch(cells[0]):
            return _first_coordinate(cells[1:])
        if len(cells) != len(row.cells) - 1:
            return None
        if letter:
            return _first_coordinate(cells)
        return first_position(cells) if row.cells[0] in ("0", "1") else None

    def _takes_letters(self) -> bool:
        return self.block.labelled or not (self.block.rows or self.block.header)

    def _starts_another(self, row: Row, letter: str) -> bool:
        if letter:
            return letter in self.labels or (bool(self.pending) and not self.block.labelled)
        if self.block.labelled:
            return bool(self.pending) and len(self.labels) >= 4
        if not self.pending or self.block.header:
            return False
        if not self.block.title:
            return True
        # Under a title, text among the rows is a faulty row, unless it stands apart as a name does.
        first, rows = self.pending[0], self.block.rows
        is_apart = first.is_comment or first.number > rows[-1].line + 1
        is_complete = len(rows) > 3 and rows[-1].line == rows[-2].line + 1
        return (
            is_apart and is_complete and len(row_of(Line(0, first.text.lstrip("# "))).cells) != len(row.cells)
        )
