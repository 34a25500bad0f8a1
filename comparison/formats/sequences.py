"""Text made of letters: consensus strings and lists of sites, bare or named by ">" lines."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from comparison.alphabet import ALPHABETS, PROTEIN, Alphabet
from comparison.errors import FormatError
from comparison.formats import jaspar, patterns, sites
from comparison.formats.collector import Collector
from comparison.formats.limits import WIDEST
from comparison.formats.patterns import NUCLEOTIDE_LETTERS, PROTEIN_LETTERS
from comparison.formats.record import Record
from comparison.formats.text import Line, NotMotifsError, lines_of, quoted

_SITE = re.compile(r"[A-Za-z.~-]++")
_NUCLEOTIDES = re.compile(r"(?:[ACGTUNRYSWKMBDHVacgtunryswkmbdhv\[\]/]|[({]\d++[)}])++")
_CELL_BREAK = re.compile(r'"?(?:[\t;]|,(?![^\[({]{0,40}[\])}])|[:=] )[\s,;"]*+')
_WORDS = re.compile(r"[A-Za-z]++(?: ++[A-Za-z]++)++")
_PATTERN_SIGN = re.compile(r"[\[({]|[A-Za-z]-[A-Za-z]-|xx|[A-Z]x[A-Z]")
# A plain sequence longer than this, among others of other lengths, is not a consensus.
_LONGEST_PLAIN = 30
_BOTH = "The letters are valid as both DNA and protein. They were read as {}."
_ADVICE = "Give a matrix, a consensus such as TGASTCA, aligned sites, or a motif file."


class _Entry(NamedTuple):
    line: int
    text: str
    id: str = ""
    name: str = ""


def read(text: str, collector: Collector) -> None:
    if _read_plain_sites(text.strip() + "\n", collector):
        return
    collector.budget.spend_lines(text.count("\n"))
    is_fasta = re.search(r'^[ \t"]*+>', text, re.MULTILINE) is not None
    entries = list(_fasta_entries(text) if is_fasta else _bare_entries(text, collector))
    if not entries:
        raise NotMotifsError(f"There is no motif here. {_ADVICE}")
    if is_fasta and all(jaspar.ID.fullmatch(entry.id) for entry in entries):
        groups = [list(group) for _, group in groupby(entries, lambda entry: entry.id)]
        if len(groups) < len(entries) and collector.lines != "motifs":
            for group in groups:
                name = group[0].name.rstrip("0123456789").strip()
                _read_sites(group, Record("JASPAR sites", group[0].id, group[0].line, name), collector)
            return
    if _are_sites(entries, is_fasta, collector):
        _read_sites(entries, Record("FASTA sites" if is_fasta else "sites", line=entries[0].line), collector)
    else:
        _read_patterns(entries, collector)


def _read_plain_sites(text: str, collector: Collector) -> bool:
    """A long, clean list is counted without a step for each line."""
    width = text.index("\n")
    count, left_over = divmod(len(text), width + 1)
    if (
        left_over
        or count < 1000
        or not 0 < width <= WIDEST
        or collector.lines == "motifs"
        or not text.isascii()
    ):
        return False
    joined = text.replace("\n", "")
    if (
        len(joined) != count * width
        or text[width :: width + 1].strip("\n")
        or not re.fullmatch("[ACGTUN]++|[acgtun]++", joined)
    ):
        return False
    _say_sites(count, collector)
    record, counts = Record("sites", line=1), sites.tally(joined, width)
    with collector.reading(record):
        sites.add(record, counts, _alphabet(sites.letters_in(counts), collector), collector)
    return True


def _fasta_entries(text: str) -> Iterator[_Entry]:
    title: Line | None = None
    parts: list[Line] = []
    for line in lines_of(text):
        content = line.content
        if content.startswith(">"):
            if title:
                yield from _fasta_entry(title, parts)
            title, parts = line, []
        elif not content.startswith("#") and not line.text.startswith(";"):
            if title is None and _NUCLEOTIDES.fullmatch(content):
                raise FormatError(
                    "This line has no “>” line to name it, as the later ones have.", line=line.number
                )
            parts.append(line)
    if title:
        yield from _fasta_entry(title, parts)


def _fasta_entry(title: Line, parts: list[Line]) -> Iterator[_Entry]:
    id, name = jaspar.id_and_name(title)
    texts = [patterns.without_ends(part.content) for part in parts]
    # Programs wrap FASTA at 50 letters or more, so short lines under one name are a list.
    if len(texts) > 1 and len(texts[0]) < 50 and len(set(map(len, texts))) == 1:
        yield from (_Entry(part.number, text, id, name) for part, text in zip(parts, texts, strict=True))
    else:
        yield _Entry(parts[0].number if parts else title.number, "".join(texts), id, name)


def _bare_entries(text: str, collector: Collector) -> list[_Entry]:
    entries = [
        entry for line in lines_of(text) if not line.content.startswith("#") for entry in _entries_on(line)
    ]
    # A title, or a column's heading, above nucleotides.
    titles = next((i for i, entry in enumerate(entries[:4]) if _is_nucleotides(entry.text)), 0)
    if titles and not any(_is_mistyped(entry.text) or _is_peptide(entry.text) for entry in entries[:titles]):
        title, entries = entries[0], entries[titles:]
        collector.warn(f"Line {title.line}, {quoted(title.text)}, was taken as a title.")
        if len(entries) == 1 and not entries[0].id:
            return [entries[0]._replace(id=title.text)]
    return entries


def _entries_on(line: Line) -> list[_Entry]:
    """A line holds a string, a string and its name in either order, or several strings parted by commas."""
    content = line.content
    if content.isalpha():
        return [_Entry(line.number, content)]
    content = patterns.without_ends(content)
    if len(content) > 1000:
        return [_Entry(line.number, content)]
    cells = _CELL_BREAK.split(content)
    if len(cells) > 3 and all(len(cell) == 1 for cell in cells):
        return [_Entry(line.number, "".join(cells))]
    if len(cells) > 1 and all(map(_is_nucleotides, cells)) and not (len(cells) == 2 and "\t" in content):
        return [_Entry(line.number, cell) for cell in cells]
    if len(cells) == 1 and len(words := content.split()) == 2 and not all(map(_NUCLEOTIDES.fullmatch, words)):
        cells = words
    if 2 <= len(cells) <= 3:
        cells = [patterns.without_ends(cell) for cell in cells]
        strings = [cell for cell in cells if _is_nucleotides(cell)] or [
            c for c in cells[1:] if _is_peptide(c)
        ]
        if strings:
            string = max(reversed(strings), key=len)
            cells.remove(string)
            return [_Entry(line.number, string, cells[-1])]
    return [_Entry(line.number, content)]


def _is_nucleotides(text: str) -> bool:
    return (
        len(text) >= 4
        and bool(_NUCLEOTIDES.fullmatch(text))
        and (text.isupper() or patterns.nucleotide_evidence(text.upper().replace("U", "T")) > 2)
    )


def _is_peptide(text: str) -> bool:
    letters = re.sub(r"[^A-Za-z]", "", text[:1000]).replace("x", "X")
    return (
        len(letters) >= 4 and set(letters) <= PROTEIN_LETTERS and not re.search(r"[A-WYZ]\d| ", text[:1000])
    )


def _is_mistyped(text: str) -> bool:
    """Nucleotides but for a slip or two, which is likelier than a peptide made of A, C, G and T."""
    letters = text.upper()
    return len(letters) >= 5 and sum(map(letters.count, "ACGTUN")) >= 0.75 * len(letters)


def _are_sites(entries: list[_Entry], is_fasta: bool, collector: Collector) -> bool:
    if collector.lines:
        return collector.lines == "sites" and (len(entries) > 1 or bool(_SITE.fullmatch(entries[0].text)))
    texts = [entry.text for entry in entries]
    if len(texts) == 1:
        return False
    lengths = Counter(map(len, texts))
    joined = "".join(texts).upper()
    if len(lengths) > 1 and not sites.cores(texts):
        if re.fullmatch("[ACGTUN]++", joined) or max(lengths) > _LONGEST_PLAIN:
            _check_unequal(entries, lengths.most_common(1)[0][0], collector)
        return False
    if not _SITE.fullmatch(joined):
        # One bad character does not turn a list of sites into a list of motifs.
        return _is_mistyped(joined) and not re.search(r"[\[({ ]", joined)
    # Sites are real sequences: ambiguity codes in more than a stray place mean consensus strings.
    is_protein = collector.alphabet == "protein" or not set(joined[:5000]) <= NUCLEOTIDE_LETTERS | set(
        sites.GAPS
    )
    codes = joined.count("X") if is_protein else sum(map(joined.count, "RYSWKMBDHV"))
    if codes > 0.02 * len(joined) and (len(texts) < 10 or not is_protein):
        collector.guess("lines", "motifs")
        return False
    if is_fasta and len(texts) >= 10:
        collector.guess("lines", "sites")
    else:
        _say_sites(len(texts), collector)
    return True


def _say_sites(count: int, collector: Collector) -> None:
    if collector.lines is None:
        collector.guess(
            "lines",
            "sites",
            f"The {count:,} sequences are equally long, so they were read as aligned sites of one motif, "
            "not as separate motifs.",
        )


def _check_unequal(entries: list[_Entry], usual: int, collector: Collector) -> None:
    odd = next(entry for entry in entries if len(entry.text) != usual)
    if any(len(entry.text) > _LONGEST_PLAIN and _is_plain(entry.text) for entry in entries):
        raise FormatError(
            f"The sequences are not aligned: this one has {len(odd.text):,} letters and another {usual:,}. "
            "Align them, or find a motif in them first with a tool such as STREME or HOMER.",
            line=odd.line,
        )
    if not all(entry.id for entry in entries) or len(entries) >= 5:
        collector.guess(
            "lines",
            "motifs",
            f"The sequences differ in length (line {odd.line} has {len(odd.text)} letters, not {usual}), "
            "so each was read as a motif of its own, not as a site.",
        )


def _is_plain(text: str) -> bool:
    letters = text.upper()
    return bool(_SITE.fullmatch(text)) and (
        not letters.strip("ACGTUN-") or not set(letters) <= NUCLEOTIDE_LETTERS
    )


def _read_sites(entries: list[_Entry], record: Record, collector: Collector) -> None:
    if len({entry.id for entry in entries}) == 1 and not record.id:
        record.id, record.name = entries[0].id, entries[0].name
    with collector.reading(record):
        texts = [entry.text for entry in entries]
        if cores := sites.cores(texts):
            texts = cores
            if record.format != "JASPAR sites":
                collector.warn(
                    "Only the upper-case part of each site was counted, not its lower-case flanks."
                )
        width = Counter(map(len, texts)).most_common(1)[0][0]
        for entry, text in zip(entries, texts, strict=True):
            if not _SITE.fullmatch(text):
                raise FormatError(
                    f"{quoted(text)} is not a site: only letters and gaps may be in one.", line=entry.line
                )
            if len(text) != width:
                raise FormatError(
                    f"This site has {len(text):,} letters, but others have {width:,}.", line=entry.line
                )
        collector.check_width(width, record)
        counts = sites.tally("".join(texts), width)
        letters = sites.letters_in(counts)
        is_cased = len(texts) >= 5 or record.format != "sites" or all(text.isupper() for text in texts)
        is_protein = is_cased and sum(map(letters.count, "BJOUZ")) <= 0.01 * len(letters)
        alphabet = _alphabet(letters, collector, may_be_protein=is_protein, quietly=len(letters) >= 100)
        table = patterns.shares(alphabet)
        if unknown := next((letter for letter in dict.fromkeys(letters) if not table[ord(letter)].any()), ""):
            line = next(
                entry.line for entry, text in zip(entries, texts, strict=True) if unknown in text.upper()
            )
            raise FormatError(
                f"{quoted(unknown)} is not a {alphabet.label} letter or ambiguity code.", line=line
            )
        sites.add(record, counts, alphabet, collector)


def _read_patterns(entries: list[_Entry], collector: Collector) -> None:
    # The strings of one list share an alphabet, so all of them are evidence for it.
    sample = [entry.text[:200] for entry in entries[:200]]
    letters = re.sub(r"[^A-Z]", "", "".join(sample).upper())
    peptides = [text for text in sample if _could_be_protein(text)]
    alphabet = _alphabet(letters, collector, may_be_protein=2 * len(peptides) > len(sample))
    if not any(entry.id or _looks_meant(entry.text, alphabet, collector) for entry in entries[:200]):
        raise NotMotifsError(_why_not(entries[0].text), line=entries[0].line)
    for entry in entries:
        record = Record("IUPAC" if alphabet.is_nucleotide else "consensus", entry.id, entry.line, entry.name)
        with collector.reading(record):
            if not entry.text:
                raise FormatError("It has no sequence or matrix.")
            positions = patterns.positions_of(entry.text)
            if not _looks_meant(entry.text, alphabet, collector):
                raise FormatError(_why_not(entry.text))
            if (
                alphabet is PROTEIN
                and collector.alphabet is None
                and _is_nucleotides(entry.text)
                and _is_mistyped(entry.text)
            ):
                raise FormatError(f"{quoted(entry.text)} looks like DNA, but the other motifs are protein.")
            matrix = patterns.matrix_of(positions, alphabet)
            record.id, record.values = entry.id or entry.text.replace(" ", ""), "probabilities"
            collector.add(record, matrix, alphabet)


def _could_be_protein(text: str) -> bool:
    """Most words are spelt with amino-acid letters, so a peptide must be in upper case or be a pattern."""
    letters = re.sub(r"[^A-Za-z]", "", text)
    if len(letters) < 3 or not set(letters.upper()) <= PROTEIN_LETTERS or _WORDS.fullmatch(text):
        return False
    return letters.replace("x", "X").isupper() or bool(_PATTERN_SIGN.search(text))


def _looks_meant(text: str, alphabet: Alphabet, collector: Collector) -> bool:
    """False for words that merely happen to be spelt with the alphabet's letters."""
    text = text[:1000]
    letters = re.sub(r"[^A-Z]", "", text.upper())
    if not letters or collector.alphabet:
        return bool(letters)
    if alphabet is PROTEIN:
        return _could_be_protein(text)
    if not set(letters) <= NUCLEOTIDE_LETTERS:
        return _is_mistyped(letters)
    rare = sum(map(letters.count, "BDHV"))
    return (text.isupper() and " " not in text) or (
        rare <= 0.2 * len(letters) and (text.islower() or _is_mistyped(letters) or not text.istitle())
    )


def _why_not(text: str) -> str:
    stranger = next(
        (each for each in text[:1000] if each.upper() not in NUCLEOTIDE_LETTERS and each != " "), ""
    )
    cause = f"{quoted(stranger)} is not a DNA or RNA letter" if stranger else "it reads as ordinary words"
    if text.isalpha() and set(text.upper()) <= PROTEIN_LETTERS:
        return f"{quoted(text)} is not a motif: {cause}. If it is a peptide, write it in capitals or choose protein."
    return f"{quoted(text)} is not a motif: {cause}. {_ADVICE}"


def _alphabet(
    letters: str, collector: Collector, may_be_protein: bool = True, quietly: bool = False
) -> Alphabet:
    if collector.alphabet:
        return ALPHABETS[collector.alphabet]
    nucleotides = patterns.nucleotide_alphabet(letters)
    if not set(letters) <= NUCLEOTIDE_LETTERS:
        if not may_be_protein or _is_mistyped(letters):
            return nucleotides
        note = "Some letters are not DNA or RNA codes, so all were read as amino acids."
        collector.guess("alphabet", "protein", "" if quietly else note)
        return PROTEIN
    if "T" in letters and "U" in letters:
        collector.guess("alphabet", "dna", "The letters include both T and U. They were read as DNA.")
    evidence = patterns.nucleotide_evidence(letters)
    if not may_be_protein or not set(letters) <= PROTEIN_LETTERS or evidence >= 1:
        return nucleotides
    # Most users bring DNA, so protein needs odds of about 20 to 1.
    alphabet = PROTEIN if evidence < -3 else nucleotides
    collector.guess("alphabet", alphabet.name, _BOTH.format(alphabet.label))
    return alphabet
