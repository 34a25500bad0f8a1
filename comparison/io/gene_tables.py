"""Read a list of genes, or a table of their expression, in the layouts that people have.

No layout is assumed. The column of genes is the one in which most names are recognised, and the columns of
expression are the numeric ones whose headings do not say that they are something else.
"""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import TypeVar

from comparison.errors import LimitError
from comparison.io.delimited import Dialect, dialects_of, key_of
from comparison.io.text import quoted
from comparison.wording import counted, some_of

# Gives the official symbols of those names that it knows.
Recogniser = Callable[[Iterable[str]], Mapping[str, Sequence[str]]]
Column = tuple[str, ...]
Item = TypeVar("Item")

# More than any genome has genes, or any usual annotation has transcripts.
MAX_ROWS = 300_000
_MAX_CELLS, _MAX_LINE = 50_000_000, 2_000_000
# The layout is judged on this many rows, and genes are sought in this many columns of text.
_SAMPLE_ROWS, _MAX_TEXT_COLUMNS = 2_000, 30

_MISSING = {"", "na", "n/a", "nan", "#n/a", "null", "none", "nd", "n.d.", "-", "--", "."}
# A name and its numbers with spaces between them, so that any comma is a decimal one.
_SPACED_NUMBERS = re.compile(r" *+[^\s,]++(?: ++-?\d++(?:,\d++)?)++ *+")
_GENE_HEADING = re.compile(r"(gene|hgnc|mgi|ensembl|entrez|ncbi){0,3}(id|name|symbol|(?<=gene))s?")
_NOT_EXPRESSION = re.compile(
    r"(gene|transcript|tx|exon|eff|effective|mean)?(length|len|width|size|start|end|stop)(position|bp)?"
    r"|(gene|hgnc|ncbi|entrez|tax){0,3}(id|accession)|entrez\w*|chr(om\w*)?|seqnames?|strand|rank|index|cluster"
    r"|stat|teststat|lfcse|lfc|pct[12]"
    r"|(avg)?(log[2e]?|log10)?(fc|foldchange|ratio)\w*|\w*(conf|ci)(lo|hi|lower|upper)\w*|gc(content)?|copies"
)
_P_VALUE = re.compile(r"(adj|adjusted)?[pq](val|value)(adj|adjusted)?|padj\w*|adjp|fdr")
# Beside a P value these head test statistics. Elsewhere they may be samples, such as B and T cells.
_STATISTICS = {"t", "b", "f", "z", "lr", "p", "q"}
# Where a table has several measures, the first of these that it has is used.
_UNITS = [re.compile(each) for each in (r"^tpm$", r"tpm", r"^[fr]pkm$", r"[fr]pkm|cpm")]


@dataclass(frozen=True)
class GeneTable:
    """The genes of one text.

    `names` are all of them, as written, and `kept` those that reach the cut-off. `measure` says what the
    cut-off was applied to, such as "“TPM”". It is empty for a plain list, of which every gene is kept.
    """

    names: tuple[str, ...]
    kept: tuple[str, ...]
    measure: str = ""
    warnings: tuple[str, ...] = ()


def read_gene_table(text: str, cutoff: float, recognise: Recogniser) -> GeneTable:
    """Read the genes of a list or table. A gene is kept if it reaches `cutoff` in any sample.

    >>> known = lambda names: {name: [name] for name in names if name in ("FOS", "JUN")}
    >>> read_gene_table("gene,length,TPM\\nFOS,2158,0.2\\nJUN,3257,41", 1, known)
    GeneTable(names=('FOS', 'JUN'), kept=('JUN',), measure='“TPM”', warnings=())
    """
    rows = _rows(text)
    if not any(map(_is_number, (cell for row in _sample(rows) for cell in row[1:50]))):
        return _plain_list(rows, recognise)
    if _has_genes_across_top(rows, recognise):
        rows = [list(row) for row in zip_longest(*rows, fillvalue="")]
    headings, rows = _split_heading(rows, recognise)
    sample = list(zip_longest(*_sample(rows), fillvalue=""))
    headings += [""] * (len(sample) - len(headings))
    numeric = [index for index, column in enumerate(sample) if _is_numeric(column)]
    genes = _gene_column(sample, headings, numeric, recognise)
    rows = [row for row in rows if len(row) > genes and row[genes].lower() not in _MISSING]
    names = _distinct(row[genes] for row in rows)
    chosen = _expression_columns(sample, headings, numeric, genes, recognise)
    if not chosen:
        warning = "No column of your table looks like an expression level, so all its genes count."
        return GeneTable(names, names, warnings=(warning,) if set(numeric) - {genes} else ())
    kept = _distinct(
        row[genes] for row in rows if any(_number(row[i]) >= cutoff for i in chosen if i < len(row))
    )
    titles = [quoted(headings[i]) if headings[i] else f"column {i + 1}" for i in chosen]
    measure = titles[0] if len(titles) == 1 else f"at least one of {some_of(titles, 3)}"
    return GeneTable(names, kept, measure, _doubts(rows, sample, headings, chosen, genes))


def _rows(text: str) -> list[list[str]]:
    """Split text into cells. Of the comments, only a last one that could be the headings is kept."""
    lines = text.split("\n", MAX_ROWS + 1)
    _check_size(len(lines) > MAX_ROWS + 1 or max(map(len, lines)) > _MAX_LINE)
    lines = [line for line in lines if line.strip(' \t,;"')]
    start = next((i for i, line in enumerate(lines) if not line.startswith(("#", "!"))), len(lines))
    body = [line for line in lines[start:] if not line.startswith(("#", "!"))]
    dialect = _dialect(body)
    _check_size(text.count(dialect.delimiter) > _MAX_CELLS)
    rows = [_cells(line, dialect) for line in body]
    comment = dialect.cells(lines[start - 1][1:]) if start and rows else []
    if len(comment) > 1 and len(comment) == len(rows[0]) and any(map(_is_number, rows[0])):
        rows.insert(0, comment)
    return rows


def _cells(line: str, dialect: Dialect) -> list[str]:
    """Split one line alone, so that a stray quote in a gene's description cannot swallow the next rows."""
    is_plain = " " not in line and dialect.quote not in line and dialect.delimiter != " "
    return (not is_plain and dialect.cells(line)) or line.rstrip(dialect.delimiter).split(dialect.delimiter)


def _dialect(lines: Sequence[str]) -> Dialect:
    """Choose the likeliest delimiter that most lines have."""
    sample = _sample(lines)
    if sample and all(map(_SPACED_NUMBERS.fullmatch, sample[1:] or sample)):
        return Dialect(" ")
    counts = Counter(dialect for line in sample for dialect in dialects_of(line.strip(" ")))
    common = [dialect for dialect, count in counts.items() if 2 * count >= len(sample)]
    # A bar joins the two ids of one gene, as in FOS|2353.
    ranked = [dialect for mark in "\t;, " for dialect in common if dialect.delimiter == mark]
    return ranked[0] if ranked else Dialect("\t")


def _plain_list(rows: list[list[str]], recognise: Recogniser) -> GeneTable:
    """Read names that have no numbers beside them: loose words, or the columns of genes in a table."""
    if rows and any(map(_is_gene_heading, rows[0])):
        rows = rows[1:] or rows
    cells: Iterable[str] = (cell for row in rows for cell in row)
    if len(rows) > 2 and len(rows[0]) <= _MAX_TEXT_COLUMNS and _is_annotated(rows, recognise):
        columns = list(zip_longest(*(row[:_MAX_TEXT_COLUMNS] for row in rows), fillvalue=""))
        counts = [len(recognise(_sample(column))) for column in columns]
        cells = columns[counts.index(max(counts))]
    words = (word.strip("\"'[]{}") for cell in cells for word in re.findall(r"[^\s,;]+", cell))
    names = _distinct(islice((word for word in words if word.lower() not in _MISSING), MAX_ROWS + 1))
    _check_size(len(names) > MAX_ROWS)
    return GeneTable(names, names)


def _is_annotated(rows: list[list[str]], recognise: Recogniser) -> bool:
    """Whether each row is about one gene, with its other ids or its description, and not several genes."""
    sample = [row[:_MAX_TEXT_COLUMNS] for row in _sample(rows)]
    known = recognise(cell for row in sample for cell in row)
    counts = Counter(min(len({tuple(known[cell]) for cell in row if cell in known}), 2) for row in sample)
    has_prose = any(" " in cell for row in sample if len(row) > 1 for cell in row)
    has_two_ids = any(sum(cell in known for cell in row) > 1 for row in sample)
    return counts[2] <= 0.02 * counts[1] and (has_prose or has_two_ids)


def _has_genes_across_top(rows: list[list[str]], recognise: Recogniser) -> bool:
    if len(rows[0]) <= len(rows):
        return False
    across = recognise(cell for cell in rows[0][:MAX_ROWS] if not _is_number(cell))
    return (
        len(across) > len(recognise(cell for row in rows[1:] for cell in row[:3] if not _is_number(cell))) + 1
    )


def _is_gene_heading(cell: str) -> bool:
    return bool(_GENE_HEADING.fullmatch(key_of(cell)))


def _split_heading(rows: list[list[str]], recognise: Recogniser) -> tuple[list[str], list[list[str]]]:
    """Return the headings, which may be none, and the rows of data. Titles above them are left out."""
    width = Counter(map(len, _sample(rows))).most_common(1)[0][0]
    for index, row in enumerate(rows[:20]):
        if len(row) < width - 1 and not recognise(row):
            continue
        is_named = not key_of(row[0]) or _is_gene_heading(row[0])
        if not is_named and any(_is_number(cell) or cell == "NA" for cell in row):
            return [], rows[index:]
        following = rows[index + 1] if index + 1 < len(rows) else []
        if any(map(_is_number, following)):
            # R leaves out the heading of its row names.
            return [""] * (len(row) == width - 1) + row, rows[index + 1 :]
    return [], rows


def _gene_column(sample: list[Column], headings: list[str], numeric: list[int], recognise: Recogniser) -> int:
    """Find the column with most known genes. Numbers count as ids only if no column of text has any."""
    texts = sorted(set(range(len(sample))) - set(numeric))[:_MAX_TEXT_COLUMNS]
    counts = {index: len(recognise(sample[index])) for index in texts}
    if any(counts.values()):
        return max(counts, key=counts.__getitem__)
    ids = [i for i in numeric if _is_gene_heading(headings[i])]
    return (ids or texts or [0])[0]


def _expression_columns(
    sample: list[Column], headings: list[str], numeric: list[int], genes: int, recognise: Recogniser
) -> list[int]:
    """Choose the columns that hold expression levels: those in the best unit, or else all that could be."""
    keys = [key_of(heading) for heading in headings]
    # Without a heading, numbers before the genes are positions or row numbers.
    columns = [i for i in numeric if i > genes or (i < genes and keys[i])]
    p_values = set(filter(_P_VALUE.fullmatch, keys))
    tests = p_values and p_values | _STATISTICS
    columns = [i for i in columns if keys[i] not in tests and not _NOT_EXPRESSION.fullmatch(keys[i])]
    if columns and _are_ids_of(sample[columns[0]], sample[genes], recognise):
        del columns[0]
    for unit in _UNITS:
        if in_unit := [i for i in columns if unit.search(keys[i])]:
            return in_unit
    return columns


def _are_ids_of(numbers: Column, names: Column, recognise: Recogniser) -> bool:
    known = recognise([*numbers, *names])
    same = [
        known.get(number) == known[name] for number, name in zip(numbers, names, strict=True) if name in known
    ]
    return 2 * sum(same) > len(same)


def _doubts(
    rows: list[list[str]], sample: list[Column], headings: list[str], chosen: list[int], genes: int
) -> tuple[str, ...]:
    """Warn of values that a cut-off may not suit, and of genes that have no value."""
    warnings = []
    if any("log" in headings[i].lower() or any(_number(cell) < 0 for cell in sample[i]) for i in chosen[:50]):
        warnings.append(
            "The values in your table of genes look like logarithms or changes. The cut-off was applied to "
            "them as they are, so check that it suits them."
        )
    blank = [row[genes] for row in rows if not any(_is_number(row[i]) for i in chosen if i < len(row))]
    if blank:
        warnings.append(
            f"Your table has no number for {counted(len(blank), 'gene')}, such as {quoted(blank[0])}. "
            "A gene without a number counts as not expressed."
        )
    return tuple(warnings)


def _is_number(cell: str) -> bool:
    return not math.isnan(_number(cell))


def _number(cell: str) -> float:
    """Read a number with a decimal point or comma. Anything else is NaN, which reaches no cut-off."""
    if "," in cell:
        is_decimal = cell.count(",") == 1 and cell.rfind(",") > cell.rfind(".")
        cell = cell.replace(".", "").replace(",", ".") if is_decimal else cell.replace(",", "")
    try:
        return float(cell)
    except ValueError:
        return math.nan


def _is_numeric(column: Column) -> bool:
    filled = list(islice((cell for cell in column if cell.lower() not in _MISSING), 100))
    return 2 * sum(map(_is_number, filled)) > len(filled)


def _sample(items: Sequence[Item]) -> Sequence[Item]:
    """Take rows from all over a table, since it may be sorted with its unnamed genes first."""
    return items[:: len(items) // _SAMPLE_ROWS + 1]


def _distinct(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(names))


def _check_size(is_too_large: bool) -> None:
    if is_too_large:
        raise LimitError(
            f"A list of genes may have at most {MAX_ROWS:,} rows, and not too many columns. Give a table "
            "with one row for each gene, and only the samples that you need.",
            kind="structure",
        )
