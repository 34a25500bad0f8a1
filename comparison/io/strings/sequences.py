"""Text made of letters: consensus strings and lists of sites, bare or named by ">" lines."""

import re
from collections import Counter
from itertools import groupby

from comparison.alphabet import PROTEIN, Alphabet
from comparison.errors import FormatError
from comparison.io.codes import NUCLEOTIDE_LETTERS, shares
from comparison.io.collector import Collector
from comparison.io.limits import WIDEST
from comparison.io.record import Record
from comparison.io.strings import patterns, sites
from comparison.io.strings.entries import Entry, bare_entries, fasta_entries
from comparison.io.strings.evidence import (
    ADVICE,
    could_be_protein,
    is_likelier_protein,
    is_mistyped,
    is_nucleotides,
    likeliest_alphabet,
    looks_meant,
    why_not,
)
from comparison.io.text import NotMotifsError, quoted
from comparison.io.titles import JASPAR_ID

_TITLE = re.compile(r'\n[ \t"]*+>[^\n]*+')
_SITE = re.compile(r"[A-Za-z.~-]++")
# A plain sequence longer than this, among others of other lengths, is not a consensus.
_LONGEST_PLAIN = 24


def read(text: str, collector: Collector) -> None:
    is_fasta = ">" in text and _TITLE.search("\n" + text) is not None
    if _read_plain_sites(text, is_fasta, collector):
        return
    lines = text.count("\n")
    collector.budget.spend_text_lines(lines // 2 if is_fasta else lines + sum(map(text.count, ",;\t")) // 2)
    entries = list(fasta_entries(text) if is_fasta else bare_entries(text, collector))
    if not entries:
        raise NotMotifsError(f"There is no motif here. {ADVICE}")
    if is_fasta and all(JASPAR_ID.fullmatch(entry.id) for entry in entries):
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


def _read_plain_sites(text: str, is_fasta: bool, collector: Collector) -> bool:
    """A long, clean list is counted without a step for each line."""
    if is_fasta:
        titles = text.count(">")
        if not 1000 <= titles == (text.count("\n") + 1) // 2 or JASPAR_ID.match(text, 1):
            return False
        collector.budget.spend_lines(titles, "sites")
        text = _TITLE.sub("", "\n" + text)
    text = text.strip() + "\n"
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
    _say_sites(count, is_fasta, collector)
    record, counts = Record("FASTA sites" if is_fasta else "sites", line=1), sites.tally(joined, width)
    with collector.reading(record):
        sites.add(record, counts, likeliest_alphabet(sites.letters_in(counts), collector), collector)
    return True


def _are_sites(entries: list[Entry], is_fasta: bool, collector: Collector) -> bool:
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
        return is_mistyped(joined) and not re.search(r"[\[({ ]", joined)
    # Sites are real sequences: ambiguity codes in more than a stray place mean consensus strings.
    letters = re.sub("[^A-Z]", "", joined[:5000])
    is_protein = collector.alphabet == "protein" if collector.alphabet else is_likelier_protein(letters)
    codes = joined.count("X") if is_protein else sum(map(joined.count, "RYSWKMBDHV"))
    if codes > 0.02 * len(joined) and (len(texts) < 10 or not is_protein):
        note = "The strings hold ambiguity codes, so they were read as separate motifs, not as sites."
        collector.guess("lines", "motifs", "" if is_fasta else note)
        return False
    _say_sites(len(texts), is_fasta, collector)
    return True


def _say_sites(count: int, is_fasta: bool, collector: Collector) -> None:
    if collector.lines is None and is_fasta and count >= 10:
        collector.guess("lines", "sites")
    elif collector.lines is None:
        collector.guess(
            "lines",
            "sites",
            f"The {count:,} sequences are equally long, so they were read as aligned sites of one motif, "
            "not as separate motifs.",
        )


def _check_unequal(entries: list[Entry], usual: int, collector: Collector) -> None:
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


def _read_sites(entries: list[Entry], record: Record, collector: Collector) -> None:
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
        alphabet = likeliest_alphabet(
            letters, collector, may_be_protein=is_protein, quietly=len(letters) >= 100
        )
        table = shares(alphabet)
        if unknown := next((letter for letter in dict.fromkeys(letters) if not table[ord(letter)].any()), ""):
            line = next(
                entry.line for entry, text in zip(entries, texts, strict=True) if unknown in text.upper()
            )
            raise FormatError(
                f"{quoted(unknown)} is not a {alphabet.label} letter or ambiguity code.", line=line
            )
        sites.add(record, counts, alphabet, collector)


def _note_doubts(text: str, alphabet: Alphabet, collector: Collector) -> None:
    if alphabet.is_nucleotide and re.search("[A-Za-z]{2}-[A-Za-z]", text):
        collector.warn("Dashes were read as punctuation, not positions. Write N for a position that is free.")
    if re.search("[A-Za-z]{3} +[A-Za-z]{4}|[A-Za-z]{4} +[A-Za-z]{3}", text):
        collector.warn(
            "Spaces within a line were ignored. Put each motif or site on a line of its own, "
            "and any name on a “>” line above it."
        )
    if len(text) > 2 * _LONGEST_PLAIN and _is_plain(text):
        collector.warn("A long sequence was read as one motif. It is compared whole, not scanned for sites.")


def _read_patterns(entries: list[Entry], collector: Collector) -> None:
    # The strings of one list share an alphabet, so all of them are evidence for it.
    sample = [entry.text[:200] for entry in entries[:200]]
    letters = re.sub(r"[^A-Z]", "", "".join(sample).upper())
    peptides = [text for text in sample if could_be_protein(text)]
    alphabet = likeliest_alphabet(letters, collector, may_be_protein=2 * len(peptides) > len(sample))
    if not any(entry.id or looks_meant(entry.text, alphabet, collector) for entry in entries[:200]):
        raise NotMotifsError(why_not(entries[0].text), line=entries[0].line)
    collector.check_room(len(entries))
    for entry in entries:
        record = Record("IUPAC" if alphabet.is_nucleotide else "consensus", entry.id, entry.line, entry.name)
        with collector.reading(record):
            if not entry.text:
                raise FormatError("It has no sequence or matrix.")
            positions = patterns.positions_of(entry.text)
            if not looks_meant(entry.text, alphabet, collector):
                raise FormatError(why_not(entry.text))
            if (
                alphabet is PROTEIN
                and collector.alphabet is None
                and is_nucleotides(entry.text)
                and is_mistyped(entry.text)
            ):
                raise FormatError(f"{quoted(entry.text)} looks like DNA, but the other motifs are protein.")
            _note_doubts(entry.text, alphabet, collector)
            matrix = patterns.matrix_of(positions, alphabet)
            record.id, record.values = entry.id or entry.text.replace(" ", ""), "probabilities"
            collector.add(record, matrix, alphabet)
