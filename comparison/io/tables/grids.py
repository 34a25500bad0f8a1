"""Turn a block's rows into a matrix: find its numbers, its letters, and which way round it lies."""

from itertools import groupby, pairwise

import numpy as np

from comparison.alphabet import DNA, PROTEIN, Alphabet, Floats
from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.record import Layout, Record
from comparison.io.tables.block import Block
from comparison.io.tables.cells import check_rectangular, numbers, spread
from comparison.io.tables.letters import Grid, by_letter, guess_alphabet
from comparison.io.tables.scanner import (
    first_position,
    is_summary_name,
    letter_in,
    names_positions,
    plain_number,
)
from comparison.io.text import NUMBER, Row, quoted
from comparison.io.value_types import is_relative_to_best
from comparison.wording import counted

_LAYOUT_WORDS = {"rows": "a row for each position", "columns": "a column for each position"}
SINGLE_LETTERS = "Only single letters can be compared: give the mononucleotide model, or the sites behind it."
DINUCLEOTIDES = f"This is a dinucleotide matrix. {SINGLE_LETTERS}"

_BASES = ["A", "C", "G", "T"]


def grid_of(block: Block, record: Record, collector: Collector, usual: Layout | None = None) -> Grid:
    """Find the matrix in a block. `usual` is the layout of the matrices before this one in the same file."""
    if not block.rows:
        raise FormatError("It has no matrix.")
    if record.values is None and "%" in block.rows[0].text:
        record.values = "probabilities"
    if block.header and _is_consensus(block.header, block.rows):
        return beside_letters(block.rows, collector)
    if block.header:
        return _under_letters(block.header, block.rows, collector)
    rows = _joined(block)
    if block.labelled:
        return beside_letters(rows, collector)
    return _unlettered(rows, record, collector, usual, bool(block.title))


def _is_consensus(header: Row, rows: list[Row]) -> bool:
    """Whether a header is really a consensus, with which R's universalmotif heads the positions."""
    labels = "".join(row.cells[0] for row in rows[:5])
    if labels not in ("ACGT", "ACGU"):
        return False
    if not "".join(header.cells).endswith(labels):
        return True
    # The same letters run both ways, so only the totals can tell.
    matrix = numbers([row._replace(cells=row.cells[1:]) for row in rows], lambda _: None)
    return _unevenness(matrix, "columns") < _unevenness(matrix, "rows")


def _joined(block: Block) -> list[Row]:
    rows = [row._replace(cells=list(row.cells)) for row in block.rows] if block.continued else block.rows
    for piece in block.continued:
        if [row.cells[0] for row in piece.rows] != [row.cells[0] for row in rows]:
            raise FormatError("These rows do not continue the matrix above them.", line=piece.line)
        for row, more in zip(rows, piece.rows, strict=True):
            row.cells.extend(more.cells[1:])
    return rows


def _under_letters(header: Row, rows: list[Row], collector: Collector) -> Grid:
    """Find the matrix in rows whose columns are headed by letters."""
    if header.cells[1:] == _BASES and header.cells[0] in ("P0", "PO") and all(map(_is_transfac_row, rows)):
        check_numbering(rows)
        picked = [Row(row.line, row.text, row.cells[1:5]) for row in rows]
        grid = by_letter(_BASES, numbers(picked, collector.warn), header.line, collector)
        return grid._replace(lines=[row.line for row in rows])
    letters = [letter_in(cell) for cell in header.cells]
    # R names an unnamed index column "X".
    if letters[0] in ("X", "P", "i") and len(letters) in (5, 21):
        letters[0] = ""
    places = [index for index, letter in enumerate(letters) if letter]
    if not letters[-1] and all(len(row.cells) >= len(letters) for row in rows[:2]):
        trailing = len(letters) - 1 - places[-1]
    else:
        rows, trailing = _without_consensus(rows), 0
    check_rectangular(rows)
    # Row names and an index have no heading of their own, so the columns are matched from the right.
    shift = len(rows[0].cells) - trailing - 1 - places[-1]
    if places[0] + shift < 0 or (shift > 0 and not _is_index([row.cells[0] for row in rows])) or shift > 2:
        raise FormatError(
            f"This row has {counted(len(rows[0].cells), 'cell')}, which does not fit the "
            f"{len(places)} letters on line {header.line}.",
            line=rows[0].line,
        )
    if shift > 0 and not trailing and _has_unheaded_totals(rows, len(places)):
        raise FormatError(
            "The last column sums the others, but has no heading. Remove it, or name it “total”.",
            line=rows[0].line,
        )
    for column, name in enumerate(header.cells):
        if names_positions(name) and 0 < column + shift < len(rows[0].cells):
            check_numbering(rows, column + shift)
    for column in range(len(rows[0].cells)):
        is_summary = 0 <= column - shift < len(letters) and is_summary_name(header.cells[column - shift])
        if column - shift not in places and not is_summary:
            _check_no_ids(rows, column)
    if places[0] + shift > 0:
        check_numbering(rows)
    elif places[0] and len(rows) > 2 and first_position([row.cells[0] for row in rows]) in (0, 1):
        raise FormatError(f"The rows have too few numbers for {len(places)} letters.", line=rows[0].line)
    picked = [Row(row.line, row.text, [row.cells[index + shift] for index in places]) for row in rows]
    grid = by_letter(list(filter(None, letters)), numbers(picked, collector.warn), header.line, collector)
    return grid._replace(lines=[row.line for row in rows])


def _is_transfac_row(row: Row) -> bool:
    """Whether a row is a position, four numbers and a consensus letter."""
    cells = row.cells
    return len(cells) == 6 and len(cells[5]) == 1 and cells[5].isalpha() and cells[0].isdecimal()


def _check_no_ids(rows: list[Row], column: int) -> None:
    """Refuse a column that may hold ids in a table without one delimiter, whose motifs would be fused."""
    if len({row.cells[column] for row in rows}) == len(rows):
        return
    runs = [(len(list(run)), cell) for cell, run in groupby(row.cells[column] for row in rows)]
    size, cell = max(runs)
    if len(runs) > 1 and size > 2 and (len(cell) > 1 or 3 * len(runs) <= len(rows)):
        raise FormatError(
            f"Labels such as {quoted(cell)} may divide this table into motifs. If they do, give their column "
            "the heading “motif”, and separate all cells with tabs or all with commas. If not, remove them.",
            line=rows[0].line,
        )


def _has_unheaded_totals(rows: list[Row], letters: int) -> bool:
    """Whether the last column sums the others. Without a heading, it would pass as the last letter's."""
    ends = [row._replace(cells=row.cells[-letters - 1 :]) for row in rows]
    are_numbers = all(NUMBER.fullmatch(cell) for row in ends for cell in row.cells)
    return len(rows) > 1 and are_numbers and _ends_with_totals(numbers(ends, lambda _: None))


def _is_index(cells: list[str]) -> bool:
    if not all(map(NUMBER.fullmatch, cells)):
        return True
    try:
        return bool((np.diff(np.array(cells, dtype=np.float64).clip(-1e30, 1e30)) >= 1).all())
    except ValueError:
        return False


def check_numbering(rows: list[Row], column: int = 0) -> None:
    """Refuse a skipped or repeated position, which means a lost row or two matrices run together."""
    cells = [plain_number(row.cells[column]) for row in rows]
    if all(cell.isascii() and cell.isdigit() and len(cell) < 10 for cell in cells):
        for row, (before, number) in zip(rows[1:], pairwise(map(int, cells)), strict=True):
            if number != before + 1:
                raise FormatError(f"Position {number} follows position {before}.", line=row.line)
        return
    odd = [row for row in rows if not any(map(str.isdigit, row.cells[column]))]
    if 0 < len(odd) < len(rows) / 2:
        label = quoted(odd[0].cells[column])
        raise FormatError(f"The row {label} is not a numbered position, as the others are.", line=odd[0].line)


def _without_consensus(rows: list[Row]) -> list[Row]:
    """Drop the consensus letter with which TRANSFAC ends each row."""
    return [
        Row(row.line, row.text, row.cells[:-1])
        if len(row.cells) > 4 and len(row.cells[-1]) == 1 and not row.cells[-1].isdigit()
        else row
        for row in rows
    ]


def beside_letters(rows: list[Row], collector: Collector) -> Grid:
    """Find the matrix in rows that each begin with their letter."""
    for row in rows:
        if not letter_in(row.cells[0]):
            raise FormatError(f"The row {quoted(row.text)} does not begin with a letter.", line=row.line)
    matrix = numbers([Row(row.line, row.text, row.cells[1:]) for row in rows], collector.warn)
    if _ends_with_totals(matrix):
        collector.warn(
            "The last column is the sum of the others, so it was taken as a total, not a position."
        )
        matrix = matrix[:, :-1]
    return by_letter([letter_in(row.cells[0]) for row in rows], matrix.T, rows[0].line, collector)


def _ends_with_totals(matrix: Floats) -> bool:
    first = matrix[0].tolist()
    if len(first) < 4 or abs(sum(first[:-1]) - first[-1]) > 0.01 * first[-1] or not matrix[:, -1].any():
        return False
    return np.allclose(matrix[:, :-1].sum(axis=1), matrix[:, -1], rtol=0.01)


def _unlettered(
    rows: list[Row], record: Record, collector: Collector, usual: Layout | None, has_title: bool
) -> Grid:
    """Find the matrix in rows without letters, leaving out any numbering of rows or columns."""
    rows = _without_consensus(rows)
    names = [row.cells[0] for row in rows]
    if not any(map(NUMBER.fullmatch, names)):
        if {"AA", "AC", "CG"} <= {name.upper() for name in names} or names[0].upper() == "AA":
            raise FormatError(DINUCLEOTIDES, line=rows[0].line)
        if first_position(names) is None:
            raise FormatError(
                f"The row is labelled {quoted(names[0])}, which is neither a letter nor a position, "
                "so this table is not a motif.",
                line=rows[0].line,
            )
        rows = [Row(row.line, row.text, row.cells[1:]) for row in rows]
    matrix = numbers(rows, collector.warn)
    if record.layout != "rows" and not has_title and _counts_up(matrix):
        if matrix.shape[1] == 4 and (matrix == matrix.round()).all():
            collector.warn(
                f"Line {rows[0].line}, {quoted(rows[0].text)}, was taken as column numbers, not counts."
            )
        matrix, rows = matrix[1:], rows[1:]
    if _counts_up(matrix.T) or (record.format == "TRANSFAC" and matrix.shape[1] in (5, 21)):
        check_numbering(rows)
        matrix = matrix[:, 1:]
    grid = oriented(matrix, record, collector, usual)
    return grid._replace(lines=[row.line for row in rows]) if grid.has_position_rows else grid


def oriented(matrix: Floats, record: Record, collector: Collector, usual: Layout | None = None) -> Grid:
    """Decide which way round a matrix without letters lies, and which alphabet it has."""
    alphabet, layout, certain = _orient(matrix, record, collector, usual)
    alphabet = record.alphabet or alphabet
    if not record.letters_are_known:
        # Four bare rows are JASPAR's oldest format, and nearly always DNA.
        guess_alphabet(alphabet, collector, quietly=alphabet is DNA and layout == "columns")
    if layout == "columns":
        return Grid(np.ascontiguousarray(matrix.T), alphabet, (), layout if certain else None)
    return Grid(matrix, alphabet, (), layout if certain else None, has_position_rows=True)


def _counts_up(matrix: Floats) -> bool:
    """Whether the first row numbers the columns: it runs 0, 1, 2 or 1, 2, 3, and is unlike the rest."""
    height, width = matrix.shape
    if height < 2 or width < 2 or matrix[0, 0] not in (0, 1):
        return False
    matrix = matrix.clip(-1e30, 1e30)
    if not np.array_equal(matrix[0], matrix[0, 0] + np.arange(width)):
        return False
    if height in (5, 21) and width not in (4, 20):
        return True
    if height - 1 not in (4, 20) and width not in (4, 5, 20, 21):
        return False
    # It could still be counts, and is, if its total is in line with the other rows'.
    totals = matrix.sum(axis=1)
    if height in (4, 20) and spread(matrix.sum(axis=0)) < 0.01:
        return False
    return not 0.8 * totals[1:].min() <= totals[0] <= 1.25 * totals[1:].max() or bool((matrix % 1).any())


def _unevenness(matrix: Floats, layout: Layout) -> float:
    """Measure how much the positions' totals would differ in this layout. Log odds are judged by the odds."""
    matrix = matrix.clip(-1e30, 1e30)
    axis = 1 if layout == "rows" else 0
    if matrix.min() >= 0:
        uneven = spread(matrix.sum(axis=axis))
        is_square = matrix.shape == (4, 4)
        return (
            min(uneven, 0.09) if is_square and is_relative_to_best(matrix if axis else matrix.T) else uneven
        )
    return min(spread((base ** matrix.clip(-30, 30)).sum(axis=axis)) for base in (2.0, np.e, 10.0))


def _orient(
    matrix: Floats, record: Record, collector: Collector, usual: Layout | None
) -> tuple[Alphabet, Layout, bool]:
    """Choose the alphabet and the layout, and say whether the shape left no doubt about the layout."""
    height, width = matrix.shape
    sizes: dict[Layout, int] = {"rows": width, "columns": height}
    fits = [
        (alphabet, layout)
        for alphabet in (DNA, PROTEIN)
        for layout, size in sizes.items()
        if size == len(alphabet) and record.layout in (None, layout)
    ]
    if collector.options.alphabet:
        fits = [
            fit for fit in fits if (fit[0] is PROTEIN) == (collector.options.alphabet == "protein")
        ] or fits
    else:
        # Twenty rows or columns may be chance. A protein motif has even totals; a DNA motif of 20 may too.
        even = [fit for fit in fits if 20 in matrix.shape and _unevenness(matrix, fit[1]) < 0.1]
        fits = [fit for fit in even if fit[0] is even[0][0]] or [fit for fit in fits if fit[0] is DNA]
    if not fits:
        if 16 in matrix.shape and min(matrix.shape) > 5:
            raise FormatError(DINUCLEOTIDES)
        raise FormatError(
            f"The table has {counted(height, 'row')} of {counted(width, 'number')}. A motif needs 4 numbers "
            "at each position for DNA or RNA, or 20 with equal totals for protein."
        )
    alphabet, layout = fits[0]
    if height != width or record.layout:
        return alphabet, layout, True
    return alphabet, collector.options.layout or _square(matrix, record, collector, usual), False


def _square(matrix: Floats, record: Record, collector: Collector, usual: Layout | None) -> Layout:
    """Guess the layout of a square matrix from its totals, and record the guess."""
    by_rows, by_columns = _unevenness(matrix, "rows"), _unevenness(matrix, "columns")
    habit: Layout = usual or ("columns" if record.format == "JASPAR" else "rows")
    layout = habit if abs(by_rows - by_columns) < 0.005 else "rows" if by_rows < by_columns else "columns"
    if layout != usual:
        which = f" of {quoted(record.id)}" if record.id else ""
        collector.guess(
            "layout",
            layout,
            f"The {len(matrix)} × {len(matrix)} matrix{which} could be read either way round. "
            f"It was read with {_LAYOUT_WORDS[layout]}.",
        )
    return layout
