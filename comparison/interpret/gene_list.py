"""The user's gene list: the genes that are expressed in their cells, or that they care about.

A list puts a site's factors in another order. It never changes the verdict, the label or the confidence,
because expression says little about which of the expressed factors binds.
"""

import math
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import comparison.checks as checks
from comparison.database import Database
from comparison.errors import FormatError, OptionError
from comparison.interpret.identity import Identity, Site
from comparison.interpret.identity.targets import genes_of, organism_of_targets
from comparison.io.gene_tables import GeneTable, read_gene_table
from comparison.io.limits import Budget
from comparison.io.text import quoted
from comparison.io.unpack import Content, Unpacker, tidy
from comparison.library import gene_symbols
from comparison.library.organisms import ORGANISMS, Organism, organism_named
from comparison.motif import Motif
from comparison.wording import counted, plain, some_of

DEFAULT_MIN_EXPRESSION = 1.0

# Factors are a few in a hundred genes. A list is refused if it falls short of both of these.
_LEAST_SHARE_RECOGNISED, _ENOUGH_RECOGNISED = 0.01, 50
# So many names of a refused list are looked up in the other organisms.
_NAMES_TRIED = 2000

# Ensembl's versions, and the numbers of a locus's transcripts.
_VERSION = re.compile(r"(?i)\b(ENS[A-Z]*\d{11}|AT[1-5CM]G\d{5})\.\d+(?:_PAR_Y|_\d+)?")
# Joins the two ids of one gene: FOS|2353, FOS (2353), gene:AT2G46830, ENSG00000170345_FOS.
_JOINT = re.compile(r"[|:/()\s]+|(?<=\d{11})[_-]|_(?=ENS)")
# Names are looked up without their punctuation, which would make an NCBI id of 23.53.
_FRACTION = re.compile(r"-[\d.,]++|\d*+[.,]\d++")
_UNKNOWN_GENE_ID = re.compile(r"ENS[A-Z]{3}G\d{11}|WBGene\d|Zm\d{5}|(LOC_)?Os\d\dg")
_TRANSCRIPT = re.compile(r"ENS[A-Z]*T\d{11}|[NX][MR]_\d")
# The months whose names begin symbols, such as SEP3, OCT4 and DEC1.
_MONTHS = {3: "MARCH", 9: "SEP", 10: "OCT", 12: "DEC"}
_WORDED_DATE = re.compile(r"(?i)(?:(\d\d?)[-. /]+)?(mar|mrz|sep|o[ck]t|de[cz])\.?(?:[- /](\d{2,4}))?")
_NUMBERED_DATE = re.compile(r"(?:\d{4}-)(\d\d)-(\d\d)(?:[ T][\d:]+)?|(\d\d?)[/.](\d\d?)[/.](?:\d\d|\d{4})")
# Excel counts days from here. These are the years 2000 to 2039.
_EXCEL_EPOCH, _EXCEL_DAYS = date(1899, 12, 30), range(36_526, 51_136)


@dataclass(frozen=True)
class GeneList:
    """The genes that a user has listed.

    Attributes
    ----------
    symbols
        The genes in lower case, as written and as official symbols. From a table, only those that reach the
        cut-off.
    description
        How many genes were read, recognised and kept, in a sentence or two.
    methods
        What was done with the list, for a methods paragraph.
    warnings
        What was guessed or left out in reading them.
    """

    symbols: frozenset[str]
    description: str
    methods: str
    warnings: tuple[str, ...] = ()

    def __contains__(self, gene: str) -> bool:
        return gene.casefold() in self.symbols

    def applied_to(self, identity: Identity) -> Identity:
        """Put the listed factors of each site first, and note which those are. Nothing else changes.

        Parameters
        ----------
        identity : Identity
            An answer that was made without a list.

        Returns
        -------
        Identity
        """
        return replace(identity, sites=tuple(map(self._applied_to_site, identity.sites)))

    def _applied_to_site(self, site: Site) -> Site:
        return replace(
            site,
            candidates=tuple(sorted(site.candidates, key=lambda each: each.gene not in self)),
            listed_genes=tuple(gene for gene in site.genes if gene in self),
        )


Genes = GeneList | str | os.PathLike[str] | Iterable[str] | Mapping[str, float]


def read_genes(
    genes: Genes,
    min_expression: float = DEFAULT_MIN_EXPRESSION,
    *,
    organism: Organism | str | None = None,
    database: Database | None = None,
) -> GeneList:
    """Read a list of genes or a table of expression, and recognise the factors in it.

    Parameters
    ----------
    genes : iterable of str, mapping, pandas table, path or str
        Symbols, aliases or gene ids in any case; or these with their expression levels; or a text, CSV or
        .xlsx file of either; or such text. A `GeneList` is returned as it is.
    min_expression : float, default 1
        The level that a gene of a table must reach in at least one sample, in the table's own unit.
    organism : str, optional
        The organism whose aliases and ids are understood. The default is the database's, or vertebrates.
    database : Database, optional
        The motifs that will be searched. Their factors are recognised too, by their exact names.

    Returns
    -------
    GeneList

    Raises
    ------
    FormatError
        If the input cannot be read, has almost no known gene, or has none that reaches `min_expression`.
    LimitError
        If it has more than 300,000 rows.
    OptionError
        If `min_expression` is not a number of 0 or more, or the organism is not known.
    OSError
        If a path cannot be opened.

    Examples
    --------
    >>> genes = read_genes({"Fos": 12.5, "JUNB": 0.2, "Oct4": 3})
    >>> ["FOS" in genes, "JUNB" in genes, "POU5F1" in genes]
    [True, False, True]
    """
    if isinstance(genes, GeneList):
        return genes
    return read_gene_files([_as_file(genes)], min_expression, organism, database)


def read_gene_files(
    files: Sequence[tuple[str, Content]],
    min_expression: float = DEFAULT_MIN_EXPRESSION,
    organism: Organism | str | None = None,
    database: Database | None = None,
    *,
    max_bytes: int | None = None,
) -> GeneList:
    """Do as `read_genes` does for pairs of a file's name and content. A gene counts if any file has it.

    `max_bytes` limits the size of the files together, after decompression.
    """
    cutoff = checks.number("least expression", min_expression, 0, math.inf)
    recognise = _Recogniser(organism_named(organism or organism_of_targets(database)), database or ())
    budget = Budget(max_bytes)
    tables = [_read_file(name, content, cutoff, recognise, budget) for name, content in files]
    names = {name for table in tables for name in table.names}
    recognised = recognise(names)
    kept = {name for table in tables for name in table.kept if name in recognised}
    description = (
        f"Your list has {counted(len(names), 'gene')}, of which motifweb recognises {len(recognised):,}."
    )
    if 2 * len(recognised) < len(names):
        description += " It knows mainly the genes of factors."
    methods = (
        "Each site's candidate factors were ordered with those on a list of genes first. The list played no "
        "part in naming the sites or in their confidence."
    )
    if measures := list(dict.fromkeys(table.measure for table in tables if table.measure)):
        reach = f"{plain(cutoff)} in {' or '.join(measures)}"
        if not kept:
            raise FormatError(f"No recognised gene reaches {reach}. Lower the cut-off, or check the table.")
        description += f" Of the recognised genes, {len(kept):,} reach{'es' * (len(kept) == 1)} {reach}."
        methods += f" A gene was on the list if its expression reached {reach}."
    warnings = [warning for table in tables for warning in table.warnings]
    if dates := [
        f"{quoted(name)} as {recognised[name][0]}" for name in sorted(recognised.keys() & recognise.dates)
    ]:
        warnings.append(
            f"A spreadsheet seems to have turned symbols into dates. motifweb read {some_of(dates)}."
        )
    unknown = [name for table in tables for name in table.names if name not in recognised]
    if unknown and len(unknown) <= len(recognised):
        warnings.append(
            f"These genes of your list were not recognised as factors: {some_of([*map(quoted, unknown)], 8)}."
        )
    # An element's factor may be in no database, so each name also counts as it is written.
    listed = [each for table in tables for name in table.kept for each in (name, *recognised.get(name, ()))]
    return GeneList(
        frozenset(map(str.casefold, listed)), description, methods, tuple(dict.fromkeys(warnings))
    )


class _Recogniser:
    """Gives the official symbols of names as a table writes them. `dates` are the names that were dates."""

    def __init__(self, organism: Organism, known: Iterable[Motif]) -> None:
        self.organism = organism
        self.dates: set[str] = set()
        self._searched = {gene.casefold(): (gene,) for motif in known for gene in genes_of(motif)}
        self._found: dict[bool, dict[str, tuple[str, ...]]] = {True: {}, False: {}}

    def __call__(self, names: Iterable[str]) -> dict[str, tuple[str, ...]]:
        names = set(names)
        # Among symbols a number is a date, but among numbers it is an NCBI id.
        are_ids = 2 * sum(map(str.isdecimal, names)) > len(names)
        found = self._found[are_ids]
        spellings = {}
        for name in names - found.keys():
            if not (are_ids and name.isdecimal()) and (symbol := _symbol_before_date(name)):
                self.dates.add(name)
                spellings[name] = [symbol]
            else:
                spellings[name] = _spellings(name)
        official = gene_symbols({each for several in spellings.values() for each in several}, self.organism)
        for name, several in spellings.items():
            symbols = (
                (*official.get(each, ()), *self._searched.get(each.casefold(), ())) for each in several
            )
            found[name] = tuple(dict.fromkeys(next(filter(None, symbols), ())))
        return {name: found[name] for name in names if found[name]}


def _spellings(name: str) -> list[str]:
    """List what to look up for a cell: the name without a version, then each of two joined ids."""
    if name.isalnum():
        return [name[:100]]
    if _FRACTION.fullmatch(name):
        return []
    name = _VERSION.sub(r"\1", name[:100])
    parts = [part for part in _JOINT.split(name) if part]
    return [name, *parts] if len(parts) == 2 and (" " not in name or "(" in name) else [name]


def _symbol_before_date(name: str) -> str:
    """Recover the symbol that a spreadsheet turned into a date. Return "" if the name is no such date.

    >>> [_symbol_before_date(name) for name in ("4-Oct", "Sep-03", "2021-12-01", "44473", "OCT4")]
    ['OCT4', 'SEP3', 'DEC1', 'OCT4', '']
    """
    readings: set[tuple[int, int]] = set()
    if (match := _WORDED_DATE.fullmatch(name)) and (match[1] or match[3]):
        readings = {
            ({"m": 3, "s": 9, "o": 10, "d": 12}[match[2][0].lower()], int(match[1] or match[3]) % 100)
        }
    elif match := _NUMBERED_DATE.fullmatch(name):
        first, second = (int(each) for each in match.groups() if each)
        readings = {(first, second)} if match[1] else {(first, second), (second, first)}
    elif len(name) == 5 and name.isdecimal() and int(name) in _EXCEL_DAYS:
        day = _EXCEL_EPOCH + timedelta(int(name))
        readings = {(day.month, day.day)}
    symbols = [f"{_MONTHS[month]}{number}" for month, number in readings if month in _MONTHS]
    return symbols[0] if len(symbols) == 1 else ""


def _read_file(
    name: str, content: Content, cutoff: float, recognise: _Recogniser, budget: Budget
) -> GeneTable:
    """Read one file's table. Of a workbook's sheets, take the one with most known genes."""
    tables = dict(_tables_in(name, content, cutoff, recognise, budget))
    counts = {title: len(recognise(table.names)) for title, table in tables.items()}
    title = max(counts, key=counts.__getitem__, default="")
    if not tables or not tables[title].names:
        raise FormatError("The list of genes is empty.", source=name)
    table, count = tables[title], counts[title]
    if count < min(_ENOUGH_RECOGNISED, _LEAST_SHARE_RECOGNISED * len(table.names)):
        raise FormatError(_too_few(table.names, count, recognise.organism), source=name)
    if len(tables) > 1:
        chosen = (
            f"Of the {len(tables)} tables of genes, only {quoted(title)} was read. It has most known genes."
        )
        return replace(table, warnings=(chosen, *table.warnings))
    return table


def _tables_in(
    name: str, content: Content, cutoff: float, recognise: _Recogniser, budget: Budget
) -> Iterator[tuple[str, GeneTable]]:
    for document in Unpacker(budget).documents([(name, content)]):
        if isinstance(document.content, str):
            yield document.stem or document.name, read_gene_table(tidy(document.content), cutoff, recognise)
        elif not document.is_member:
            advice = "This file cannot be read as genes. Save them as text, CSV or .xlsx."
            raise FormatError(advice, source=name)


def _too_few(names: Sequence[str], count: int, organism: Organism) -> str:
    """Say that a list has almost no known gene, and what to give instead."""
    examples = some_of([quoted(name) for name in names[:3]])
    advice = (
        "motifweb knows mainly the factors that have a known motif. Give a longer list of genes of "
        f"{organism.name}, as symbols or gene ids, or leave the list out."
    )
    known = {other: len(gene_symbols(names[:_NAMES_TRIED], other)) for other in ORGANISMS}
    best = max(known, key=known.__getitem__)
    if known[best] > 2 * known[organism.name]:
        advice = f"These look like genes of {best}, but the organism is {organism.name}. Choose {best}."
    elif _TRANSCRIPT.match(names[len(names) // 2]):
        advice = "These are ids of transcripts. Give a table with one row for each gene."
    elif _UNKNOWN_GENE_ID.match(names[len(names) // 2]):
        advice = "motifweb does not have the gene ids of this species. Add a column of gene symbols."
    return (
        f"Your list has {counted(len(names), 'name')}, of which motifweb recognises "
        f"{f'only {count:,}' if count else 'none'}. It begins with {examples}. {advice}"
    )


def _as_file(genes: Any) -> tuple[str, Content]:
    """Turn a program's genes into a file's name and content."""
    if isinstance(genes, os.PathLike) or (isinstance(genes, str) and _is_path(genes)):
        return Path(genes).name, Path(genes)
    if isinstance(genes, str | bytes):
        return "", genes
    if hasattr(genes, "to_csv"):
        return "", genes.to_csv(sep="\t")
    if isinstance(genes, Mapping):
        return "", "gene\tlevel\n" + "".join(f"{name}\t{level}\n" for name, level in genes.items())
    if not isinstance(genes, Iterable):
        raise OptionError(
            "The genes must be names, a mapping of names to levels, text or the path of a file."
        )
    return "", "\n".join(map(str, genes))


def _is_path(text: str) -> bool:
    """Whether a string names a file, or was plainly meant to."""
    return os.path.isfile(text) or bool(re.fullmatch(r"[^\n]+\.(txt|[ct]sv|xlsx|gz)", text))  # noqa: PTH113
