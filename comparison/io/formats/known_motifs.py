"""Lists of known motifs, and enrichment tables: each row names a motif of a database.

The tables of Signac, chromVAR, monaLisa, AME, SEA and TOBIAS differ in their headings, and people add and
drop columns. So each column is recognised by its own heading or content, not the table as a whole.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.delimited import Dialect, dialects_of, head_of, key_of
from comparison.io.discovery import log10_of, log10_or_bound, share_of
from comparison.io.options import KnownMotif
from comparison.io.record import Record, stated_sites
from comparison.io.strings import patterns
from comparison.io.strings.evidence import NUCLEOTIDES, could_be_protein, is_nucleotides
from comparison.io.text import NUMBER, NotMotifsError, Row, label, quoted
from comparison.motif import Discovery
from comparison.wording import counted, some_of

# An id of JASPAR or HOCOMOCO, alone or joined to a name.
_DATABASE_ID = re.compile(r"(?<![A-Za-z\d])(?:(?:MA|UN)\d{4}(?:\.\d++)?(?!\d)|H1\d[A-Z]{2,7}\.\d)")
# Headings, without their case and punctuation. The best column for a motif's identity comes first.
_NAMING = (
    *("motifid", "matrixid", "id", "motif", "motifs", "gene", "feature", "outputprefix"),
    *("motifaltid", "altid", "motifname", "name", "tf", "tfname", "factor", "rownames", "x", ""),
)
_ADJUSTED = r"adj(?:usted)?p(?:val(?:ue)?)?|p(?:val(?:ue)?)?adj(?:ust(?:ed)?)?|q(?:val(?:ue)?)?|fdr"
_MINUS_LOG = "(?:neg|m|minus)log10"
# The first role that fits a heading is taken.
_HEADINGS = {
    "q": _ADJUSTED,
    "p": r"p|(?!\w*log)\w*pval(?:ue)?s?",
    "e": r"eval(?:ue)?",
    "minus_log_p": rf"\w*{_MINUS_LOG}p(?!adj|val(?:ue)?adj)\w*",
    "minus_log_q": rf"\w*{_MINUS_LOG}(?:{_ADJUSTED})\w*",
    "sites": r"observed|tp",
    "target_percent": r"percentobserved|percenttp|tppercent",
    "background_percent": r"percentbackground|percentfp|fppercent",
    "ratio": r"foldenrichment|enrratio|enrichment",
    "difference": r"avgdiff|avglog2?fc|log2enr|log2foldchange",
    "consensus": r"consensus",
    "group": r"cluster|celltype|group|bin|condition|sample|comparison",
}
_ROLE = re.compile("|".join(f"(?P<{role}>{heading})" for role, heading in _HEADINGS.items()))
_SIGNIFICANCE = ("p", "q", "e", "minus_log_p", "minus_log_q")
_TOOLS = {
    "Signac": "foldenrichment|percentobserved",
    "AME": "motifdb",
    "SEA": "enrratio",
    "TOBIAS": "outputprefix|totaltfbs",
    "chromVAR": "variability|avgdiff",
    "monaLisa": r"\w*neglog10p\w*",
}
_THOUSANDS = re.compile(r"(?<=\d)[,. ](?=\d{3}\b)")
_SIGN_OF_P = re.compile(r"p[\W_]?(?:val|adj)|log10|fdr|\bp\b", re.IGNORECASE)
_TRIED = 4
_SAMPLE = 12
_MOST_NAMING = 4
# Looking up a row takes as long as judging this many lines of other text.
_LINES_A_LOOK_UP = 10
# Fewer names than this could as well be peptides.
_FEWEST_WORDS = 3


@dataclass
class _Table:
    """Where a table's rows begin, and the indexes of the columns that name a motif or have each role."""

    dialect: Dialect
    first_line: int
    headings: list[str]
    tool: str = ""
    naming: list[int] = field(default_factory=list)
    roles: dict[str, list[int]] = field(default_factory=dict)

    @property
    def has_significance(self) -> bool:
        """Whether the table has a column of P, q or E values."""
        return any(role in self.roles for role in _SIGNIFICANCE)

    def cells(self, row: Row, role: str) -> list[str]:
        """The row's cells in the columns that have this role."""
        return [row.cells[index] for index in self.roles.get(role, ()) if index < len(row.cells)]

    def cell(self, row: Row, role: str) -> str:
        """The row's cell for a role that just one column has."""
        cells = self.cells(row, role)
        return cells[0] if len(cells) == 1 else ""


class _Entry(NamedTuple):
    """One row: what it calls its motif, the motif that this stands for, and what else the row says."""

    line: int
    text: str
    known: KnownMotif | None
    consensus: str = ""
    discovery: Discovery | None = None
    group: str = ""


def detect(text: str) -> bool:
    return _table_in(text) is not None


def read(text: str, collector: Collector) -> None:
    table = _table_in(text)
    assert table is not None
    collector.budget.spend_text_lines(_LINES_A_LOOK_UP * text.count("\n"))
    rows = (row for row in table.dialect.rows(text, table.first_line) if not row.cells[0].startswith("#"))
    entries = [_entry(row, table, collector) for row in _checked(rows, table)]
    if not entries:
        raise NotMotifsError(
            f"This table of {table.tool}'s has no rows. It may have found no enriched motif."
        )
    p_columns = table.roles.get("p") or table.roles.get("minus_log_p", [])
    if len(p_columns) > 1:
        headings = some_of([quoted(table.headings[index]) for index in p_columns])
        collector.warn(f"The table has P values under {headings}. Each motif was given its smallest.")
    if table.tool == "TOBIAS" and p_columns:
        collector.warn("TOBIAS tests for a change in either direction, so both conditions' motifs are here.")
    if not table.has_significance and any(map(NUMBER.fullmatch, _last_cells(text, table))):
        collector.warn("No column of P values was recognised, so the table's numbers were not used.")
    name = f"{table.tool or 'enrichment'} table" if table.has_significance else "list of ids"
    _add(entries, name, collector)


def read_names(text: str, collector: Collector) -> bool:
    """Read a plain list of names, such as "GATA1, SOX2". Returns False if the text is no such list."""
    options = collector.options
    named = {} if options.literal or options.lines else options.known.listed_in(text)
    collector.budget.spend_text_lines(_LINES_A_LOOK_UP * len(named))
    if not named or (len(named) < _FEWEST_WORDS and all(map(_could_be_peptide, named))):
        return False
    # In a folder, a list of genes is likelier to be the input of an analysis than a list of motifs.
    if collector.is_member:
        raise NotMotifsError(
            "This is a list of names. To take the motifs of those names, give it on its own."
        )
    _add([_Entry(1, name, known) for name, known in named.items()], "list of names", collector)
    return True


def _could_be_peptide(word: str) -> bool:
    return word.isalpha() and could_be_protein(word) and not NUCLEOTIDES.fullmatch(word)


def _table_in(text: str) -> _Table | None:
    """Find a table with a column of database ids, or with columns of names and of P values."""
    head = list(head_of(text))
    if any(line.text.startswith(">") for line in head):
        return None
    has_ids = _DATABASE_ID.search(text, 0, 20_000) is not None
    # Only a few lines are tried, since every text of no named format comes by here.
    lines = [line for line in head if not line.is_comment or _SIGN_OF_P.search(line.text[:3000])]
    for line in islice((each for each in lines if has_ids or _SIGN_OF_P.search(each.text[:3000])), _TRIED):
        has_header = not _DATABASE_ID.search(line.text)
        likeliest = [each for each in dialects_of(line.text) if each.delimiter != " "][:2]
        for dialect in likeliest or [Dialect(" " if " " in line.text.strip() else "\t")]:
            cells = dialect.cells(line.text)
            table = _Table(dialect, line.number + has_header, cells if has_header else [])
            if cells and len(cells) <= 200 and _recognise_columns(table, _sample(text, table)):
                return table
        if not has_header:
            break
    return None


def _sample(text: str, table: _Table) -> list[list[str]]:
    rows = (row.cells for row in table.dialect.rows(text[:60_000], table.first_line))
    try:
        return list(islice((cells for cells in rows if not cells[0].startswith("#")), _SAMPLE))
    except FormatError:
        return []


def _last_cells(text: str, table: _Table) -> list[str]:
    return [cells[-1] for cells in _sample(text, table)]


def _recognise_columns(table: _Table, sample: list[list[str]]) -> bool:
    """Fill in the table's columns, and say whether it is a table of known motifs."""
    if table.headings and sample and all(len(cells) == len(table.headings) + 1 for cells in sample):
        _place_missing_heading(table, sample)
    keys = list(map(key_of, table.headings))
    table.roles = _roles_of(keys)
    if not (table.has_significance or any(_DATABASE_ID.search(" ".join(row)) for row in sample[:3])):
        return False
    table.tool = next(
        (tool for tool, sign in _TOOLS.items() if any(re.fullmatch(sign, key) for key in keys)), ""
    )
    if not sample:
        return bool(table.tool and table.has_significance and len(keys) > 2)
    width = max(map(len, sample))
    if table.headings and (width > len(keys) or 2 * width <= len(keys) or _is_header(sample[0])):
        # This line does not fit the rows, or it is a title above the real header.
        return False
    headed = [keys.index(key) for key in _NAMING if key in keys]
    with_ids = [index for index in range(width) if _mostly(sample, index, _DATABASE_ID.search)]
    table.naming = list(dict.fromkeys([*(i for i in headed if i in with_ids), *with_ids, *headed]))[
        :_MOST_NAMING
    ]
    has_strings = any(_mostly(sample, index, _is_string) for index in range(width))
    if table.has_significance:
        return bool(with_ids or (headed and (table.tool or not has_strings)))
    if not with_ids or has_strings:
        return False
    # The rows of a matrix may each begin with its id, and a line may hold a whole list.
    ids = [row[with_ids[0]] for row in sample if with_ids[0] < len(row)]
    is_one_id_a_row = all(len(set(_DATABASE_ID.findall(" ".join(row)))) <= 1 for row in sample)
    is_flat_matrix = not table.headings and width > 5
    return is_one_id_a_row and 2 * len(set(ids)) > len(ids) and not is_flat_matrix and _is_whole(sample, ids)


def _roles_of(keys: Iterable[str]) -> dict[str, list[int]]:
    """Find the columns that have each role, from the `key_of` their headings."""
    roles: dict[str, list[int]] = {}
    for index, key in enumerate(keys):
        if match := _ROLE.fullmatch(key):
            roles.setdefault(match.lastgroup or "", []).append(index)
    return roles


def _place_missing_heading(table: _Table, sample: list[list[str]]) -> None:
    """Give an empty heading to the first column, as R's row names need, or else to the last."""
    shifted = ["", *table.headings]
    roles = _roles_of(map(key_of, shifted))
    has_fractions_first = any(NUMBER.fullmatch(row[0]) and not row[0].isdecimal() for row in sample)
    fits = all(_mostly(sample, index, _is_figure) for role in _SIGNIFICANCE for index in roles.get(role, ()))
    table.headings = shifted if fits and not has_fractions_first else [*table.headings, ""]


def _mostly(sample: list[list[str]], index: int, test: Callable[[str], object]) -> bool:
    """Whether more than half of a column's cells pass the test."""
    return 2 * sum(bool(test(row[index])) for row in sample if index < len(row)) > len(sample)


def _is_header(cells: list[str]) -> bool:
    return not any(map(NUMBER.fullmatch, cells)) and bool(
        _roles_of(map(key_of, cells)).keys() & _SIGNIFICANCE
    )


def _is_figure(cell: str) -> bool:
    return cell == "NA" or bool(NUMBER.fullmatch(cell.lstrip("< ")))


def _is_whole(sample: list[list[str]], ids: list[str]) -> bool:
    """Whether the ids are cells of their own. With the wrong delimiter, a cell is a whole line."""
    return not any(re.search(r"[\s,;]", id) for id in ids) and len(ids) == len(sample)


def _is_string(cell: str) -> bool:
    return len(cell) >= 5 and is_nucleotides(cell)


def _checked(rows: Iterable[Row], table: _Table) -> Iterator[Row]:
    """The rows without repeats of the header. One with too many cells would give a wrong P value."""
    header = list(filter(None, table.headings))
    for row in rows:
        if table.headings and len(row.cells) > len(table.headings):
            raise FormatError(
                f"This row has {len(row.cells)} cells, but the header has {len(table.headings)}. "
                "Put quotes round any cell that holds the delimiter.",
                line=row.line,
            )
        if list(filter(None, row.cells)) != header:
            yield row


def _entry(row: Row, table: _Table, collector: Collector) -> _Entry:
    """Choose a row's motif: by its id, or else by its consensus, or else by a factor's name."""
    texts = [row.cells[index] for index in table.naming if index < len(row.cells) and row.cells[index]]
    texts = [text for text in texts if not NUMBER.fullmatch(text)] or texts[:1] or [row.cells[0]]
    found = []
    for text in texts:
        if known := collector.options.known.look_up(text):
            found.append((text, known))
            if known.is_by_id:
                break
    consensus = table.cell(row, "consensus")
    usable = [pair for pair in found if pair[1].is_by_id] or ([] if consensus else found)
    text, known = usable[0] if usable else (texts[0], None)
    discovery = _figures(row, table) if table.has_significance else None
    return _Entry(row.line, text, known, consensus, discovery, table.cell(row, "group"))


def _figures(row: Row, table: _Table) -> Discovery:
    """Read a row's figures. Of several P values, the smallest is taken."""

    def least(role: str) -> float | None:
        plain = map(log10_or_bound, table.cells(row, role))
        logs = (_number(cell) for cell in table.cells(row, f"minus_log_{role}"))
        values = [*plain, *(None if value is None or value < 0 else -value for value in logs)]
        return min((value for value in values if value is not None), default=None)

    p_value, q_value = least("p"), least("q")
    ratio, difference = _number(table.cell(row, "ratio")), _number(table.cell(row, "difference"))
    return Discovery(
        table.tool,
        log10_of(table.cell(row, "e")),
        p_value,
        stated_sites(_THOUSANDS.sub("", table.cell(row, "sites"))),
        share_of(_number(table.cell(row, "target_percent")), 100),
        log10_q_value=q_value if q_value is None or p_value is None else max(q_value, p_value),
        background_share=share_of(_number(table.cell(row, "background_percent")), 100),
        is_enrichment=True,
        is_depleted=(ratio is not None and ratio < 1) or (difference is not None and difference < 0),
    )


def _number(cell: str) -> float | None:
    try:
        value = float(cell.rstrip("%").replace(",", "."))
    except ValueError:
        return None
    # An infinite -log10 P stands for a P value too small to hold.
    return None if value != value else max(-1e9, 308 if value == float("inf") else min(value, 1e9))


def _add(entries: list[_Entry], format: str, collector: Collector) -> None:
    """Add each entry's motif, and say which were not found or were not found exactly."""
    unknown = list(dict.fromkeys(each.text for each in entries if not (each.known or each.consensus)))
    usable = [each for each in entries if each.known or each.consensus]
    if len(unknown) > len({each.text for each in usable}) and not any(
        each.known and each.known.is_by_id for each in usable
    ):
        raise NotMotifsError(
            f"This looks like a list of motifs, but no known motif or factor is called {_some(unknown)}. "
            "Give the ids of JASPAR or HOCOMOCO, the names of factors, or the matrices themselves."
        )
    # A table for several cell types lists a motif once for each. Each of them is then a run.
    is_grouped = len({each.text for each in usable}) < len({(each.text, each.group) for each in usable})
    runs: dict[str, dict[str, _Entry]] = {}
    for each in usable:
        runs.setdefault(each.group if is_grouped else "", {}).setdefault(each.text, each)
    kept = [(group, each) for group, run in runs.items() for each in run.values()]
    collector.check_room(len(kept))
    for group, each in kept:
        record = Record(format, each.text, each.line, discovery=each.discovery, run=label(group))
        with collector.reading(record):
            if each.known:
                collector.add_known(record, each.known.motif)
            else:
                alphabet = patterns.nucleotide_alphabet(each.consensus)
                patterns.add(record, patterns.positions_of(each.consensus), alphabet, collector)
    if unknown:
        collector.warn(f"Left out, because no database here has them: {_some(unknown, 20)}.")
    if len(kept) < len(usable):
        collector.warn("Some motifs are listed more than once. Each was read from its first row.")
    _note_substitutes([each for _, each in kept], collector)


def _note_substitutes(entries: list[_Entry], collector: Collector) -> None:
    """Say where the matrix that was taken may differ from the one that the list means."""
    known = {each.text: each.known for each in entries if each.known}
    older = [
        f"{each.motif.id} for {label(text, 40)}" for text, each in known.items() if each.is_other_version
    ]
    named = [f"{each.motif.id} for {quoted(text)}" for text, each in known.items() if not each.is_by_id]
    if older:
        collector.warn(
            f"For {counted(len(older), 'id')} of another JASPAR version, the current version was taken, "
            f"whose matrix may differ: {some_of(older)}."
        )
    if named:
        collector.warn(
            f"For {counted(len(named), 'name')}, the best known motif of that name was taken: "
            f"{some_of(named)}."
        )
    if strings := [each.text for each in entries if not each.known]:
        collector.warn(
            f"No database here has {_some(strings)}, so the table's consensus was used for "
            f"{'it' if len(strings) == 1 else 'them'}. A consensus says less than a matrix."
        )


def _some(texts: list[str], most: int = 4) -> str:
    return some_of([quoted(text) for text in texts], most)
