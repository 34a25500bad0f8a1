"""Split a line of a table into cells, and turn cells into numbers."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from comparison.alphabet import Floats
from comparison.errors import FormatError
from comparison.io.delimited import Dialect
from comparison.io.text import NUMBER, Line, Row, quoted
from comparison.io.unpack import tidy
from comparison.wording import counted

_PLAIN = re.compile(r"[\w.+\- \t]*+")
_PLAIN_CSV = re.compile(r"[\w.+\-,;]*+")
# A first cell of text, and the delimiter after it.
_LABEL = re.compile(r'(?:"(?:[^"]|"")++"|(?![-+.\d\s])[^\t,;"]{2,}+)(?P<delimiter>[\t,;])')
_R_COLUMN = re.compile(r"\[,(\d++)\]")
_PROBABILITY_OF = re.compile(r"\b[PpFf]\(([A-Z])\)")
_DECORATION = re.compile(r"[][(){}|:=%'\\]")
_QUOTED = re.compile(r'"([^"]*+)"')
_LIST_COMMA = re.compile(r"(?<![\d]),(?!\d)|,(?![\d])|(?<=[^\d\s;-]),")
_TWO_CELLS = re.compile(r"[\d.]\s++[-+.\d]|;|\t[-+.\d]")
_THOUSANDS = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})++(?:[^{mark}]\d*+)?") for mark in ",."}
_SPACED_THOUSANDS = re.compile(r'(?<=\d) (?=\d{3}(?![^\t;" .,]))')


def row_of(line: Line) -> Row:
    """Split a line into a row of cells, whatever its delimiter."""
    return Row(line.number, line.text, split(line.text))


def split(text: str) -> list[str]:
    """The cells that are not empty, without quotes or brackets. A decimal comma stays in its cell.

    >>> split('"A",0.5,0.25'), split("A [ 0,5  0,25 ]"), split("1;0,5;25%"), split("[1, 2, 3],")
    (['A', '0.5', '0.25'], ['A', '0,5', '0,25'], ['1', '0,5', '25'], ['1', '2', '3'])
    """
    if " " in text and (";" in text or text.strip().count("\t") >= 3):
        text = _SPACED_THOUSANDS.sub("", text)
    if (match := _LABEL.match(text)) and (whole := _with_label(text, match["delimiter"])):
        return whole
    if _PLAIN.fullmatch(text):
        return text.split()
    if _PLAIN_CSV.fullmatch(text):
        return text.replace(";" if ";" in text else ",", " ").split()
    if "," not in text:
        return _undecorated(text).replace('"', " ").replace(";", " ").split()
    text = _undecorated(_R_COLUMN.sub(r"V\1", text)).strip(" \t,;")
    if _TWO_CELLS.search(text) or (NUMBER.fullmatch(text.strip('"')) is None and "\t" in text):
        return _LIST_COMMA.sub(" ", text.replace('"', " ")).replace(";", " ").split()
    # Commas separate the cells, except inside quotes that hold one number.
    text = _QUOTED.sub(lambda m: m[1].replace(",", "\0") if m[1].count(",") < 3 else m[1], text)
    return [cell.replace("\0", ",") for cell in text.replace(",", " ").replace('"', " ").split()]


def _with_label(text: str, delimiter: str) -> list[str]:
    """Split a delimited row whose first cell is a name, which stays whole. Any other row gives no cells."""
    label, *rest = Dialect(delimiter).cells(text) or [""]
    rest = list(filter(None, rest))
    if len(rest) < 2 or not all(NUMBER.fullmatch(cell) or cell.isalnum() for cell in rest):
        return []
    # Brackets and colons round a letter or a number are decoration.
    first, *others = _undecorated(label).split() or [""]
    if not others and (len(first) < 2 or NUMBER.fullmatch(first)):
        return []
    # Spaces and tabs are often mixed.
    may_be_data = len(first) == 1 or NUMBER.fullmatch(first) or (delimiter == "\t" and text[0] != '"')
    is_data = may_be_data and all(map(NUMBER.fullmatch, others))
    return [] if is_data else [label if others else first, *rest]


def _undecorated(text: str) -> str:
    return _DECORATION.sub(" ", _PROBABILITY_OF.sub(r"\1", text) if "(" in text else text)


def numeric_row(row: Row, cells: list[str]) -> Row:
    """Prepare some cells of a delimited row for `numbers`."""
    if "" in cells:
        raise FormatError("This row has an empty cell. Write 0 for a zero.", line=row.line)
    joined = "".join(cells)
    if not joined.isascii() or "%" in joined or " " in joined:
        cells = [re.sub(r" (?=\d{3}\b)| ?%$", "", tidy(cell)) for cell in cells]
    return Row(row.line, "", cells)


def numbers(rows: Sequence[Row], warn: Callable[[str], None]) -> Floats:
    """Turn the rows' cells into a matrix. Decimal commas and marks between thousands are understood."""
    check_rectangular(rows)
    _check_no_holes(rows)
    cells = [cell for row in rows for cell in row.cells]
    joined = "".join(cells)
    try:
        if "_" in joined:
            raise ValueError
        decimal = [cell.replace(",", ".") for cell in cells] if "," in joined else cells
        matrix = np.fromiter(map(float, decimal), float).reshape(len(rows), -1)
    except ValueError:
        matrix = None
    grouped = _with_thousands(cells, joined, len(rows))
    if grouped is not None and matrix is None:
        return grouped
    if grouped is not None and matrix is not None and _means_thousands(grouped, matrix, "," in joined):
        example = next(cell for cell in cells if not cell.isdigit())
        warn(f"Numbers such as {quoted(example)} were read as thousands, not as decimals.")
        return grouped
    if matrix is None or np.isnan(matrix).any():
        raise _not_a_number(rows)
    return matrix


def spread(totals: Floats) -> float:
    """How uneven the totals are: 0 where they are equal, about 1 where they differ by their own size."""
    totals = np.nan_to_num(totals, posinf=1e30, neginf=-1e30).clip(-1e30, 1e30)
    return float(totals.std() / (np.abs(totals).mean() + 1e-30))


def _means_thousands(grouped: Floats, decimal: Floats, has_commas: bool) -> bool:
    """Whether "1,234" means 1234: the reading with more even totals wins. A point needs more evidence."""
    if not decimal.max() > 1:
        return False
    margin = _least_spread(decimal) - _least_spread(grouped)
    return margin > -1e-9 if has_commas else margin > 0.1 and _least_spread(grouped) < 0.1


def _least_spread(matrix: Floats) -> float:
    matrix = np.nan_to_num(matrix).clip(-1e30, 1e30)
    return min((spread(matrix.sum(axis=axis)) for axis in (0, 1) if matrix.shape[1 - axis] > 1), default=0)


def _with_thousands(cells: list[str], joined: str, height: int) -> Floats | None:
    """Read "1,234" or "1.234" as 1234, if every such cell is written so that it could mean that."""
    for mark, pattern in _THOUSANDS.items():
        if mark in joined and all(pattern.fullmatch(cell) for cell in cells if mark in cell):
            try:
                plain = [cell.replace(mark, "").replace(",", ".") for cell in cells]
                return np.array(plain, dtype=np.float64).reshape(height, -1)
            except ValueError:
                continue
    return None


def check_rectangular(rows: Sequence[Row]) -> None:
    """Refuse rows of different lengths, and name the odd one."""
    sizes = [len(row.cells) for row in rows]
    if min(sizes) == max(sizes):
        return
    usual = max(dict.fromkeys(sizes), key=sizes.count)
    odd = next(row for row in rows if len(row.cells) != usual)
    if not all(map(NUMBER.fullmatch, odd.cells)):
        raise _not_a_number([odd])
    raise FormatError(
        f"This row has {counted(len(odd.cells), 'number')}, but the row on line "
        f"{rows[sizes.index(usual)].line} has {usual}.",
        line=odd.line,
    )


def _check_no_holes(rows: Sequence[Row]) -> None:
    """Refuse empty cells. Rows that each lack a different cell are equally long, but would be misread."""
    for mark in "\t;,":
        if mark not in rows[0].text:
            continue
        if rows[0].text.count(mark) < len(rows[0].cells):
            return
        # Workbooks and editors drop the empty cells at a row's end, and a paste may lose an indent.
        is_padded = len({row.text.count(mark) for row in rows}) == 1
        texts = [row.text if is_padded else row.text.strip(mark + " ") for row in rows]
        filled = [[i for i, cell in enumerate(text.split(mark)) if cell.strip()] for text in texts]
        for row, places in zip(rows, filled, strict=True):
            if places != filled[0] and len(places) == len(filled[0]):
                raise FormatError("This row has an empty cell. Write 0 for a zero.", line=row.line)
        runs = Counter(place - count for count, place in enumerate(filled[0])).values()
        if len(rows) > 1 and sum(size >= 3 for size in runs) > 1:
            raise FormatError(
                "An empty column divides the numbers. Remove it, or if they are separate motifs, "
                "put one below the other.",
                line=rows[0].line,
            )
        return


def _not_a_number(rows: Sequence[Row]) -> FormatError:
    for row in rows:
        for cell in row.cells:
            if cell in ("...", "…"):
                return FormatError(
                    "The printout leaves numbers out (“...”). Save the whole matrix to a file.", line=row.line
                )
            if cell.lower().endswith("nan") or not NUMBER.fullmatch(cell) or _marks(cell) > 1:
                return FormatError(f"{quoted(cell)} is not a number.", line=row.line)
    return FormatError("The matrix holds something that is not a number.", line=rows[0].line)


def _marks(cell: str) -> int:
    return cell.count(",") + cell.count(".")
