"""HOMER's web pages: homerResults.html, knownResults.html and motifN.info.html.

Since version 4.9 they draw each logo as inline SVG, in which a letter's height is its probability.
"""

import html
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from comparison.alphabet import DNA, RNA, Alphabet, Floats
from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.formats import homer
from comparison.io.record import Record
from comparison.io.strings.patterns import consensus_of
from comparison.io.text import NotMotifsError

_TITLE = re.compile(
    r"Homer (?:<i>)?(?:de novo|(?P<known>Known))(?:</i>)? Motif (?:Enrichment )?Results"
    r"|<h2>Information for (?P<one>[^<>]{1,300}+)</h2>",
    re.IGNORECASE,
)
_PAGE_START = re.compile(r"(?=<html\b)", re.IGNORECASE)
# HOMER leaves some tags unclosed, so rows and cells are split at their opening tags.
_ROW = re.compile(r"<tr\b[^<>]*+>", re.IGNORECASE)
_CELL = re.compile(r"<t[dh]\b[^<>]*+>", re.IGNORECASE)
_TAG = re.compile(r"<[^<>]*+>?")
_BREAK = re.compile(r"<br\b", re.IGNORECASE)
_LETTER = re.compile(r'transform="matrix\(([^()"]{1,200}+)\)"[^<>]{0,200}+>\s*+([A-Z])\s*+<')
_TOTAL = re.compile(r"Total target sequences = (\d{1,12})", re.IGNORECASE)
_POSITION_WIDTH = 25


def detect(text: str) -> bool:
    return text[:2000].lstrip().startswith("<") and _TITLE.search(text, 0, 3000) is not None


def read(text: str, collector: Collector) -> None:
    collector.budget.spend_lines(text.count("<") // 2, "lines or elements")
    # Several pages may have been joined into one file.
    for page in filter(str.strip, _PAGE_START.split(text)):
        collector.budget.spend_text_lines()
        title = _TITLE.search(page, 0, 3000)
        if title and title["one"]:
            _read_one(page, html.unescape(title["one"]), collector)
        elif title:
            _read_table(page, bool(title["known"]), collector)
        elif "<svg" in page:
            collector.warn("The file joins HOMER's page to another, which was not read.")


def _read_table(text: str, is_known: bool, collector: Collector) -> None:
    rows = _rows(text)
    headings = next((cells for _, cells in rows if cells and _words(cells[0]) == "Rank"), [])
    headings = list(map(_words, headings))
    total = int(stated[1]) if (stated := _TOTAL.search(text, 0, 5000)) else None
    for line, cells in rows:
        if len(cells) < 2:
            continue
        if "<svg" not in cells[1] and not collector.seen:
            raise NotMotifsError(
                _only_pictures(
                    "knownResults.txt or the folder knownResults"
                    if is_known
                    else "the folder homerResults or homerMotifs.all.motifs"
                )
            )
        collector.budget.spend_text_lines()
        row = {heading: _words(cell) for heading, cell in zip(headings, cells, strict=False) if heading}
        record = _record(row, line, is_known, total)
        rank = row.get("Rank", "").strip("* \n")
        record.id = row.get("Name", rank)
        with collector.reading(record):
            matrix, alphabet = _logo(cells[1])
            if is_known:
                record.name, record.family = homer.factor_and_family(record.id)
            else:
                record.id = f"{rank}-{consensus_of(matrix, alphabet)}"
                record.name = (guess := row.get("Best Match/Details", "")) and f"BestGuess:{guess}"
            collector.add(record, matrix, alphabet)
    if not collector.seen:
        raise NotMotifsError("This page of HOMER's lists no motifs. HOMER may have found none.")
    if "</table>" not in text[-5000:].lower():
        collector.warn("HOMER's page is cut short, so its last motifs may be missing.")


def _read_one(text: str, title: str, collector: Collector) -> None:
    """Read the page about one motif. Its first logo is the motif; the others are its reverse and matches."""
    head = _ROW.split(text, maxsplit=1)[0]
    if "<svg" not in head:
        raise NotMotifsError(_only_pictures("the .motif file of the same number"))
    row: dict[str, str] = {}
    for _, cells in _rows(text.partition("<H3>")[0].partition("<h3>")[0]):
        if len(cells) == 2:
            row.setdefault(_words(cells[0]), _words(cells[1]))
    record = _record(row, 1, is_known=False)
    record.id = title.partition(" (Motif")[0]
    with collector.reading(record):
        collector.add(record, *_logo(head))


def _only_pictures(instead: str) -> str:
    return (
        "This page of HOMER's shows its motifs only as pictures, which cannot be turned back into numbers. "
        f"Give {instead}, from the same run."
    )


def _record(row: dict[str, str], line: int, is_known: bool, total: int | None = None) -> Record:
    """Start a motif's record. Where its row has no count of targets, that follows from their `total`."""
    discovery = homer.figures_in(row, is_known)
    if discovery.sites is None and total and discovery.target_share:
        discovery = replace(discovery, sites=round(total * discovery.target_share) or None)
    return Record("HOMER HTML", line=line, sites=discovery.sites, discovery=discovery, values="probabilities")


def _rows(text: str) -> Iterator[tuple[int, list[str]]]:
    """The line and the cells of each row of the page's tables."""
    before, *rows = _ROW.split(text)
    line = 1 + before.count("\n")
    for row in rows:
        yield line, _CELL.split(row)[1:]
        line += row.count("\n")


def _words(cell: str) -> str:
    """The text of a cell's first line."""
    return html.unescape(_TAG.sub("", _BREAK.split(cell[:1000], maxsplit=1)[0])).strip()


def _logo(markup: str) -> tuple[Floats, Alphabet]:
    """Measure the letters of the first logo. Each has a transform that scales it and moves it into place."""
    logo, end, _ = markup.partition("<svg")[2].partition("</svg>")
    heights: dict[tuple[int, str], float] = {}
    try:
        for transform, letter in _LETTER.findall(logo):
            _, _, _, height, x, _ = map(float, transform.split(","))
            heights[round(x / _POSITION_WIDTH), letter] = height
    except (ValueError, OverflowError):
        heights = {}
    alphabet = RNA if any(letter == "U" for _, letter in heights) else DNA
    positions = sorted({position for position, _ in heights})
    matrix = np.array([[heights.get((at, letter), 0) for letter in alphabet.letters] for at in positions])
    if not (end and heights) or positions[-1] - positions[0] != len(positions) - 1:
        raise FormatError("Its logo is damaged or cut short. Give the run's .motif files instead.")
    if not np.allclose(matrix.sum(axis=1), 1, atol=0.02):
        raise FormatError(
            "The heights of its logo's letters do not sum to 1, so they are not probabilities. HOMER's "
            "option -bits draws such logos. Give the run's .motif files instead."
        )
    return matrix, alphabet
