"""The XML reports of MEME, STREME and DREME."""

import re
from collections.abc import Iterator

from comparison.alphabet import Alphabet
from comparison.errors import FormatError
from comparison.io.collector import Collector
from comparison.io.formats.meme import background_of, frequencies
from comparison.io.formats.meme_figures import TARGET_SETS, figures, sites_in
from comparison.io.record import Record, alphabet_of, stated_sites
from comparison.io.tables.cells import numbers
from comparison.io.text import NotMotifsError, Row
from comparison.io.unpack.markup import Tag, tags_of
from comparison.wording import counted

_ROOT = re.compile(r"<(MEME|STREME|dreme)[\s>]")
_XML = re.compile(r"\s*+<(?:\?xml|MEME\b|STREME\b|dreme\b|!DOCTYPE (?:MEME|STREME|dreme))")


def detect(text: str) -> bool:
    return _XML.match(text) is not None and "<html" not in text[:1000]


def read(text: str, collector: Collector) -> None:
    """Read each report from its root element on, so that the DTD and any entity in it stay unread."""
    root = _ROOT.search(text)
    if root is None:
        raise NotMotifsError("This XML is not a report of MEME, STREME or DREME, so it holds no motifs.")
    line, counted_to = 1, 0
    while root:
        line += text.count("\n", counted_to, root.start())
        counted_to, closing = root.start(), f"</{root[1]}>"
        stop = text.find(closing, root.end())
        stop = len(text) if stop < 0 else stop + len(closing)
        collector.budget.spend_files(1)
        tags = tags_of(text[root.start() : stop], collector.budget, line)
        _Report(f"{root[1].upper()} XML", tags, collector).read()
        root = _ROOT.search(text, stop)


class _Report:
    def __init__(self, format: str, tags: Iterator[Tag], collector: Collector) -> None:
        self.format, self.tags, self.collector = format, tags, collector
        self.symbols: dict[str, str] = {}
        self.background: dict[str, str] = {}
        self.targets: dict[str, str | None] = {}

    def read(self) -> None:
        for tag in self.tags:
            if tag.name == "alphabet":
                letters = (each.attributes for each in self._inside("alphabet") if each.name == "letter")
                self.symbols = {
                    each.get("id", ""): each.get("symbol", "") for each in letters if "equals" not in each
                }
                alphabet_of(self.symbols.values(), tag.line)
            elif tag.name == "background":
                self.background = self._by_letter(tag.attributes)
            elif tag.name == "background_frequencies":
                self.background = self._array("background_frequencies")
            elif tag.name in TARGET_SETS:
                self.targets[tag.name] = tag.attributes.get("count")
            elif tag.name == "motif":
                self._motif(tag)

    def _inside(self, name: str) -> Iterator[Tag]:
        for tag in self.tags:
            if tag.name == f"/{name}":
                return
            yield tag

    def _by_letter(self, values: dict[str, str]) -> dict[str, str]:
        """Key values by their letters.

        Old DREME declares no alphabet, and names attributes after the letters.
        """
        if self.symbols:
            return {self.symbols[key].upper(): value for key, value in values.items() if key in self.symbols}
        return {key: value for key, value in values.items() if len(key) == 1 and key.isupper()}

    def _array(self, name: str) -> dict[str, str]:
        values, letter = {}, ""
        for tag in self._inside(name):
            if tag.name == "value":
                letter = tag.attributes.get("letter_id", "")
            elif tag.name == "/value":
                values[letter] = tag.text.strip()
        return self._by_letter(values)

    def _motif(self, start: Tag) -> None:
        given = start.attributes
        id = given.get("name") or given.get("seq") or given.get("id", "")
        record = Record(self.format, id, start.line, given.get("alt", ""), values="probabilities")
        record.sites = sites_in(given)
        record.discovery = figures(self.format.split()[0], given, record.sites, self.targets)
        positions: list[tuple[int, dict[str, str]]] = []
        are_probabilities = False
        for tag in self._inside("motif"):
            if tag.name in ("probabilities", "/probabilities"):
                are_probabilities = tag.name == "probabilities"
            elif tag.name == "pos":
                positions.append((tag.line, self._by_letter(tag.attributes)))
            elif tag.name == "alphabet_array" and are_probabilities:
                positions.append((tag.line, self._array("alphabet_array")))
            self.collector.check_width(len(positions), record)
        with self.collector.reading(record):
            if not positions:
                raise FormatError("It has no matrix of probabilities.")
            stated = stated_sites(given.get("width") or given.get("length"))
            if stated and stated != len(positions):
                raise FormatError(f"It has {counted(len(positions), 'position')}, but states {stated:g}.")
            alphabet = alphabet_of(self.symbols.values() or positions[0][1], positions[0][0])
            rows = [_row(line, values, alphabet) for line, values in positions]
            pairs = " ".join(f"{letter} {value[:30]}" for letter, value in self.background.items())
            record.background = background_of(frequencies(pairs), alphabet, self.collector)
            self.collector.add(
                record, numbers(rows, self.collector.warn), alphabet, [row.line for row in rows]
            )


def _row(line: int, values: dict[str, str], alphabet: Alphabet) -> Row:
    for letter in alphabet.letters:
        if letter not in values:
            raise FormatError(f"This position has no value for {letter}.", line=line)
    return Row(line, "", [values[letter] for letter in alphabet.letters])
