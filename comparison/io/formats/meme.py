"""MEME's text formats: the minimal one, and the reports of MEME, STREME, DREME and MoMo."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from comparison.alphabet import ALPHABETS, DNA, PROTEIN, Alphabet, Floats
from comparison.errors import FormatError, MotifError, OptionError
from comparison.io.collector import Collector
from comparison.io.discovery import discovery_of, share_of
from comparison.io.formats.meme_figures import comment_of, finder_in, from_comment
from comparison.io.limits import WIDEST
from comparison.io.record import Record, alphabet_of, order_of, stated_sites
from comparison.io.tables.cells import numbers, row_of, split
from comparison.io.text import (
    NUMBER,
    Line,
    NotMotifsError,
    Row,
    as_words,
    has_quoted_cells,
    label,
    lines_of,
    one_word,
    quoted,
)
from comparison.motif import Discovery, Motif
from comparison.wording import counted, power_of_ten

# Reports hold much else, some of it in lines that begin with "Motif". Every pattern starts at a line end.
_KEYWORD = re.compile(
    r"""\n[ \t"]*+(?:
        (?P<motif>MOTIF|[Mm]otif(?=[^\n]*+\s++(?i:letter-prob|log-odds))(?![^\n]*matrix))(?![^\s,;"])
        |(?P<matrix>(?i:letter-probability|log-odds)[ \t,;"]++(?i:matrix))
        |(?P<alphabet>(?i:alphabet)(?=[ \t]*+=)|ALPHABET\b)
        |(?P<background>(?i:background[ \t,;"]++letter[ \t,;"]++frequencies))
        |(?P<url>URL\b)
        |(?P<foreign>>[^\n]*+\s++(?=(?:A[\s\[|:]++)?[\d.-]++[ \t]++[\d.-])|P[0O](?=[ \t]++[Aa][ \t]))
    )(?P<rest>[^\n]*+)""",
    re.VERBOSE,
)
_SIGN = re.compile(
    r'^[ \t"]*+(?:letter-probability\W++matrix|log-odds matrix:|MEME\W++version\W++\d)', re.M | re.I
)
_CELL = r"[0-9][0-9.eE+-]*+"
_PLAIN_ROWS = re.compile(rf"(?:\n[ \t]*+{_CELL}[ \t]++{_CELL}[ \t]++{_CELL}[ \t]++{_CELL}[ \t]*+(?![^\n]))++")
_WHAT_FOLLOWS_A_MATRIX = re.compile(r"\s*+(?:MOTIF|URL|---|\*\*\*|\Z)")
_STRAY_ROW = re.compile(r"\n[ \t]*+((?:-?[\d.]++(?:[eE][-+]?\d++)?+[ \t,;]++){3}-?[\d.][^\n]*+)")
_END_OF_ROWS = re.compile(r"---|\*\*\*|<|(?i:MEME\W+version|strands|Time\b|Stopped)")
_SETTING = re.compile(r"""\b(alength|w|nsites|E|P)[ \t]*+=[\s,;"]*+(\d{1,3}(?:,\d{3})++\b|[^\s,;"]++)""")
_AFTER_NAME = re.compile(r"(?<!\s)\s++(?:width ?=|position-specific)")
_CORE_LETTER = re.compile(r'(\S)(?: ++"[^"]*+")?(?: ++[0-9A-Fa-f]{6})?')
_END_OF_ALPHABET = re.compile(r"END ALPHABET|\n[ \t]*+strands\b", re.IGNORECASE)
_BANNER = re.compile(r"[*=-]{3}")
_PROGRAM = re.compile(r"^[ #]*+(STREME|DREME)\b", re.MULTILINE)
_REPORT = re.compile(r"^MEME - Motif discovery tool", re.MULTILINE)
_DREME_TARGETS = re.compile(r"^# ++positives: (\d++)", re.MULTILINE)
_DREME_BEST = re.compile(r"\n# BEST(?: ++[A-Za-z]++)++ ++(\d++) ++\d++ ++(\S++)")


def begins(text: str) -> bool:
    """Whether the text opens with MEME's version line, which leaves no doubt about the format."""
    return text.startswith("MEME version ")


def detect(text: str) -> bool:
    return _SIGN.search(text, 0, 200_000) is not None or "\nletter-probability matrix" in text


@dataclass
class _Matrix:
    line: int
    settings: dict[str, str]
    start: int
    stop: int
    is_log_odds: bool


def read(text: str, collector: Collector, format: str = "MEME") -> None:
    program = _PROGRAM.search(text, 0, 500)
    _Reader("\n" + text, collector, program[1] if program else format).read()


class _Reader:
    """Reads one file. It keeps what the header said, and the current motif until the next one begins."""

    def __init__(self, text: str, collector: Collector, format: str) -> None:
        self.text, self.collector, self.format = text, collector, format
        self.is_report = _REPORT.search(text, 0, 2000) is not None
        self.finder = finder_in(format.split()[0]) if format != "MEME" or self.is_report else ""
        self.targets = match[1] if (match := _DREME_TARGETS.search(text, 0, 5000)) else None
        self.best_word: re.Match[str] | None = None
        self.has_motifs = False
        self.letters = ""
        self.alphabet: Alphabet | None = None
        self.background: dict[str, float] = {}
        self.ordered_background: dict[str, tuple[float, ...] | None] = {}
        self.record: Record | None = None
        self.matrix: _Matrix | None = None

    def read(self) -> None:
        text, line, counted_to = self.text, 0, 0
        self.collector.budget.spend_lines(text.count("\n"))
        match = _KEYWORD.search(text)
        self._warn_of_stray_rows(0, match.start() if match else 0, 0)
        while match:
            line += text.count("\n", counted_to, match.start() + 1)
            counted_to = match.start() + 1
            following = _KEYWORD.search(text, match.end())
            self._take(match, line, following.start() if following else len(text))
            match = following
        self._finish_motif()
        if not self.has_motifs:
            raise NotMotifsError(
                "The file begins like a MEME file, but has no MOTIF line. It may be cut short."
            )

    def _take(self, match: re.Match[str], line: int, stop: int) -> None:
        self.collector.budget.spend_text_lines()
        rest = match["rest"][:1000]
        if '"' in match[0] and has_quoted_cells(match[0][:1000].lstrip("\n")):
            rest = rest.rstrip(' \t,;"')
        if stop - match.end() > 6 and not match["matrix"]:
            self._warn_of_stray_rows(match.end(), stop, line)
        if match["motif"]:
            self._finish_motif()
            rest = as_words(rest)
            id, name = [*_AFTER_NAME.split(rest, 1)[0].split(None, 1), "", ""][:2]
            self.record = Record(self.format, id, line, name)
            self.record.discovery = from_comment(self.text, match.end(), stop)
            self.best_word = _DREME_BEST.search(self.text, match.end(), stop) if self.targets else None
        elif match["matrix"]:
            is_log_odds = match["matrix"][1] in "oO"
            if self.matrix and self.matrix.is_log_odds == is_log_odds:
                self._finish_motif()
            self.record = self.record or Record(self.format, line=line)
            if self.matrix is None or not is_log_odds:
                self.matrix = _Matrix(line, dict(_SETTING.findall(rest)), match.end(), stop, is_log_odds)
        elif match["url"]:
            if self.record:
                self.record.url = as_words(rest)
        elif match["foreign"]:
            self._finish_motif()
            raise FormatError("Another format begins here. Give the rest as a file of its own.", line=line)
        else:
            self._finish_motif()
            body = self.text[match.end() : min(stop, match.end() + 20_000)]
            self.collector.budget.spend_text_lines(2 + len(body) // 100)
            self.ordered_background = {}
            if match["alphabet"]:
                self._set_alphabet(as_words(rest), body, line)
            else:
                self.background = frequencies(body)

    def _warn_of_stray_rows(self, start: int, stop: int, line: int) -> None:
        """Warn of rows of numbers under no matrix's heading. MEME's full report has tables of its own."""
        if not self.is_report and (stray := _STRAY_ROW.search(self.text, start, stop)):
            self.collector.unread(Line(line + self.text.count("\n", start, stray.start() + 1), stray[1]))

    def _set_alphabet(self, rest: str, body: str, line: int) -> None:
        if rest.startswith("="):
            self.letters = "".join(split(rest[1:]))
        else:
            # Core letters stand alone or in complementary pairs. Ambiguity codes have an "=".
            block = _END_OF_ALPHABET.split(body, maxsplit=1)[0]
            definitions = (each.content for each in lines_of(block) if not _BANNER.match(each.content))
            parts = (part.strip() for each in definitions if "=" not in each for part in each.split("~"))
            letters = (match[1] for part in parts if (match := _CORE_LETTER.match(part)) and part[0] != "#")
            self.letters = "".join(sorted(letters)) or _named_alphabet(rest)
        self.alphabet, self.background = alphabet_of(self.letters, line), {}

    def _finish_motif(self) -> None:
        record, matrix = self.record, self.matrix
        self.record = self.matrix = None
        if record is None:
            return
        self.has_motifs = True
        with self.collector.reading(record):
            if matrix is None:
                raise FormatError("It has no letter-probability matrix.")
            values, lines = self._values(matrix, record)
            alphabet = self._alphabet(values.shape[1], lines[0])
            stated = matrix.settings.get("w", "")
            if stated.isdecimal() and float(stated) not in (0, len(values)):
                raise FormatError(
                    f"The matrix has {counted(len(values), 'row')}, but its heading says w= {stated[:12]}. "
                    "The file may be cut short.",
                    line=matrix.line,
                )
            if self.letters and self.letters != alphabet.letters:
                values = values[:, order_of(self.letters, alphabet)]
            record.sites = stated_sites(matrix.settings.get("nsites", "").replace(",", ""))
            record.discovery = record.discovery or self._discovery(record, matrix.settings)
            record.background = self._background(alphabet)
            record.values = "log-odds" if matrix.is_log_odds else "probabilities"
            # MEME itself scales log odds by 100.
            if matrix.is_log_odds and np.abs(values[np.isfinite(values)]).max(initial=0) > 30:
                values = values / 100
            self.collector.add(record, values, alphabet, lines)

    def _discovery(self, record: Record, settings: dict[str, str]) -> Discovery | None:
        finder = self.finder or finder_in(record.name)
        if not finder and settings.get("E", "0") == "0" and "P" not in settings:
            return None
        return discovery_of(
            finder,
            e_value=settings.get("E"),
            p_value=self.best_word[2] if self.best_word else settings.get("P"),
            sites=record.sites,
            target_share=share_of(self.best_word[1], self.targets) if self.best_word else None,
        )

    def _values(self, matrix: _Matrix, record: Record) -> tuple[Floats, Sequence[int]]:
        plain = _PLAIN_ROWS.match(self.text, matrix.start, matrix.stop)
        if (
            plain
            and len(plain[0]) < 100_000
            and _WHAT_FOLLOWS_A_MATRIX.match(self.text, plain.end(), matrix.stop)
        ):
            try:
                values = np.array(plain[0].split(), float).reshape(-1, 4)
                return values, range(matrix.line + 1, matrix.line + 1 + len(values))
            except ValueError:
                pass  # The careful way names the fault.
        rows: list[Row] = []
        for line in lines_of(self.text[matrix.start : matrix.stop], matrix.line):
            if line.is_comment:
                continue
            row = row_of(line)
            is_set_apart = rows and line.number > rows[-1].line + 1
            if _END_OF_ROWS.match(line.content) or (
                is_set_apart and not any(map(NUMBER.fullmatch, row.cells[:2]))
            ):
                self._warn_of_stray_rows(self._start_of(line.number, matrix), matrix.stop, line.number - 1)
                break
            rows.append(row)
            if len(row.cells) > 100:
                self._alphabet(len(row.cells), row.line)
            if len(rows) > WIDEST:
                self.collector.check_width(len(rows), record)
        self.collector.budget.spend_lines(len(rows))
        if not rows:
            raise FormatError("Its matrix has no rows.", line=matrix.line)
        return numbers(rows, self.collector.warn), [row.line for row in rows]

    def _start_of(self, line: int, matrix: _Matrix) -> int:
        """Find the offset of the line end before one of a matrix's lines."""
        rest = self.text[matrix.start : matrix.stop].split("\n", line - matrix.line)[-1]
        return matrix.stop - len(rest) - 1

    def _alphabet(self, size: int, line: int) -> Alphabet:
        alphabet = self.alphabet or (PROTEIN if size == 20 else DNA)
        if self.alphabet is None and size == 4 and "U" in self.background:
            alphabet = alphabet_of("ACGU")
        if size != len(alphabet):
            raise FormatError(
                f"This row has {counted(size, 'number')}, but {alphabet.label} has {len(alphabet)} letters.",
                line=line,
            )
        return alphabet

    def _background(self, alphabet: Alphabet) -> tuple[float, ...] | None:
        if alphabet.name not in self.ordered_background:
            self.ordered_background[alphabet.name] = background_of(self.background, alphabet, self.collector)
        return self.ordered_background[alphabet.name]


def _named_alphabet(heading: str) -> str:
    """The letters of an alphabet that has a heading but no definitions, as in `ALPHABET "ACGT" DNA-LIKE`."""
    name = "".join(re.findall(r"[A-Za-z]+", heading)[:1])
    return known.letters if (known := ALPHABETS.get(name.lower())) else name


def frequencies(text: str) -> dict[str, float]:
    """Read pairs of a letter and its frequency, up to the first thing that is no such pair."""
    lines = re.sub(r"\b0,(?=\d)", "0.", text).strip().split("\n")
    cells = [cell for line in lines[:40] for cell in split(line)]
    found = {}
    for letter, value in zip(cells[::2], cells[1::2], strict=False):
        if len(letter) != 1:
            break
        try:
            found[letter.upper()] = float(value.replace(",", "."))
        except ValueError:
            break
    return found


def background_of(
    given: dict[str, float], alphabet: Alphabet, collector: Collector
) -> tuple[float, ...] | None:
    """Put a file's letter frequencies in the alphabet's order. None, with a warning, if they are unusable."""
    if not given:
        return None
    either = {"T": given.get("U", 0.0), "U": given.get("T", 0.0)} if alphabet.is_nucleotide else {}
    background = tuple(given.get(letter, either.get(letter, 0.0)) for letter in alphabet.letters)
    try:
        alphabet.background(background)
    except OptionError:
        collector.warn("The file's background was not used, because a letter's frequency is missing or 0.")
        return None
    return background


def write(motifs: Sequence[Motif]) -> str:
    """Write minimal MEME format. A file has one alphabet, so RNA among DNA is written as DNA."""
    first = motifs[0]
    alphabet = DNA if any(motif.alphabet == DNA for motif in motifs) else first.alphabet
    if other := next((motif for motif in motifs if len(motif.alphabet) != len(first.alphabet)), None):
        raise MotifError(
            f"A MEME file holds one alphabet, but {quoted(first.id)} is {first.alphabet.label} "
            f"and {quoted(other.id)} is {other.alphabet.label}."
        )
    # It also holds one background, so motifs that disagree get the uniform one.
    shared = first.background if all(motif.background == first.background for motif in motifs) else None
    background = zip(alphabet.letters, shared or alphabet.background().tolist(), strict=True)
    lines = ["MEME version 4", "", f"ALPHABET= {alphabet.letters}", ""]
    if alphabet.is_nucleotide:
        lines += ["strands: + -" if alphabet.is_double_stranded else "strands: +", ""]
    lines += ["Background letter frequencies", " ".join(f"{letter} {p:.10g}" for letter, p in background)]
    for motif in motifs:
        log10_e_value = motif.discovery.log10_e_value if motif.discovery else None
        e_value = "0" if log10_e_value is None else power_of_ten(log10_e_value, 3)
        lines += [
            "",
            # The format allows neither a space nor an equals sign in an id or a name.
            f"MOTIF {one_word(motif.id)} {one_word(motif.name)}".rstrip().replace("=", "_"),
            *([comment_of(motif.discovery)] if motif.discovery else []),
            f"letter-probability matrix: alength= {len(alphabet)} w= {motif.width} "
            f"nsites= {max(1, round(motif.sites))} E= {e_value}",
            *(" " + " ".join(f"{p:.8f}" for p in position) for position in motif.probabilities.tolist()),
        ]
        if motif.url:
            lines.append(f"URL {label(motif.url, 600)}")
    return "\n".join(lines) + "\n"
