"""Read text that is made of letters: consensus strings and lists of sites, bare or named by ">" lines."""

import re
from collections import Counter

from comparison.alphabet import PROTEIN, Alphabet
from comparison.errors import FormatError
from comparison.io.codes import NUCLEOTIDE_LETTERS
from comparison.io.collector import Collector
from comparison.io.limits import WIDEST
from comparison.io.record import Record
from comparison.io.strings import patterns, phosphosites, sites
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
from comparison.io.text import FIND_MOTIFS_FIRST, JASPAR_ID, NotMotifsError, advice_to_set, quoted
from comparison.motif import MAX_QUERY_WIDTH

_TITLE = re.compile(r'\n[ \t"]*+>[^\n]*+')
# A plain sequence longer than this, among others of other lengths, is not a consensus.
_LONGEST_PLAIN = 24


def read(text: str, collector: Collector) -> None:
    is_fasta = ">" in text and _TITLE.search("\n" + text) is not None
    if _read_plain_sites(text, is_fasta, collector):
        return
    # MaxQuant's mark holds a space, which would split its peptide.
    text = text.replace("(Phospho (STY))", "(ph)")
    lines = text.count("\n")
    collector.budget.spend_text_lines(lines // 2 if is_fasta else lines + sum(map(text.count, ",;\t")) // 2)
    entries = list(fasta_entries(text) if is_fasta else bare_entries(text, collector))
    if not is_fasta and entries and all(entry.id for entry in entries):
        whole = sites.joined(entries)
        if 4 <= len(whole) < len(entries) and len({len(entry.text) for entry in whole}) == 1:
            collector.warn("The same names repeat, so the lines were joined as an interleaved alignment.")
            entries = whole
    read_entries(entries, collector, is_fasta=is_fasta)


def read_entries(
    entries: list[Entry], collector: Collector, is_fasta: bool = False, are_motifs: bool = False
) -> None:
    """Read strings as the sites of one motif, or as motifs.

    `are_motifs` says that a heading calls them so.
    """
    if not entries:
        raise NotMotifsError(f"There is no motif here. {ADVICE}")
    if collector.options.alphabet in (None, "protein"):
        entries = list(map(_unphosphorylated, entries))
    if any(entry.as_typed for entry in entries):
        collector.warn(phosphosites.NOTE)
    if not (are_motifs and collector.options.lines is None) and _are_sites(entries, is_fasta, collector):
        sites.read(entries, Record("FASTA sites" if is_fasta else "sites", line=entries[0].line), collector)
    else:
        _read_patterns(entries, collector)


def _unphosphorylated(entry: Entry) -> Entry:
    plain = phosphosites.without_phosphates(entry.text)
    return entry._replace(text=plain, as_typed=entry.text) if plain else entry


def _read_plain_sites(text: str, is_fasta: bool, collector: Collector) -> bool:
    """Count a long, clean list of sites without a step for each line. False if the text is no such list."""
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
        or collector.options.lines == "motifs"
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
    """Guess whether the strings are the aligned sites of one motif, unless the user said."""
    if collector.options.lines:
        return collector.options.lines == "sites" and (
            len(entries) > 1 or bool(sites.SITE.fullmatch(entries[0].text))
        )
    texts = [entry.text for entry in entries]
    if len(texts) == 1:
        return False
    lengths = Counter(map(len, texts))
    joined = "".join(texts).upper()
    if len(lengths) > 1 and not sites.cores(texts):
        if re.fullmatch("[ACGTUN]++", joined) or max(lengths) > _LONGEST_PLAIN:
            _check_unequal(entries, lengths.most_common(1)[0][0], collector)
        return False
    if not sites.SITE.fullmatch(joined):
        # One bad character does not turn a list of sites into a list of motifs.
        return is_mistyped(joined) and not re.search(r"[\[({ ]", joined)
    # Sites are real sequences: ambiguity codes in more than a stray place mean consensus strings.
    letters = re.sub("[^A-Z]", "", joined[:5000])
    is_protein = (
        collector.options.alphabet == "protein"
        if collector.options.alphabet
        else is_likelier_protein(letters) or any(entry.as_typed for entry in entries)
    )
    codes = joined.count("X") if is_protein else sum(map(joined.count, "RYSWKMBDHV"))
    if codes > 0.02 * len(joined) and (len(texts) < 10 or not is_protein):
        note = "The strings hold ambiguity codes, so they were read as separate motifs, not as sites."
        collector.guess("lines", "motifs", "" if is_fasta else note)
        return False
    if _are_named_apart(entries, is_fasta):
        note = "The strings have names of their own, so they were read as separate motifs, not as sites."
        collector.guess("lines", "motifs", note)
        return False
    _say_sites(len(texts), is_fasta, collector)
    return True


def _are_named_apart(entries: list[Entry], is_fasta: bool) -> bool:
    """Whether the strings' names show separate motifs. Sites are named by number or place, or look alike."""
    texts = [entry.text for entry in entries]
    stems = {re.sub(r"[\W\d_]+", "", entry.id) for entry in entries}
    if (
        not all(entry.id for entry in entries)
        or 2 * len(stems) <= len(entries)
        or len(set(map(len, texts))) > 1
    ):
        return False
    if len(entries) < 5 and not is_fasta:
        return True
    return (
        len(texts[0]) <= _LONGEST_PLAIN
        and not (is_fasta and len(entries) >= 10)
        and not sites.are_alike(texts)
    )


def _say_sites(count: int, is_fasta: bool, collector: Collector) -> None:
    if collector.options.lines is None and is_fasta and count >= 10:
        collector.guess("lines", "sites")
    elif collector.options.lines is None:
        collector.guess(
            "lines",
            "sites",
            f"The {count:,} sequences are equally long, so they were read as aligned sites of one motif, "
            "not as separate motifs.",
        )


def _check_unequal(entries: list[Entry], usual: int, collector: Collector) -> None:
    """Refuse long sequences of unequal length. Short ones become separate motifs, with a warning."""
    odd = next(entry for entry in entries if len(entry.text) != usual)
    if long := next(
        (each for each in entries if len(each.text) > _LONGEST_PLAIN and _is_plain(each.text)), None
    ):
        other = next(len(entry.text) for entry in entries if len(entry.text) != len(long.text))
        fits = max(len(entry.text) for entry in entries) <= MAX_QUERY_WIDTH
        raise NotMotifsError(
            f"The sequences are not aligned: {quoted(long.id) if long.id else 'this one'} has "
            f"{len(long.text):,} letters and another {other:,}. {FIND_MOTIFS_FIRST}"
            + (f" If each is a motif of its own, {advice_to_set('lines', 'motifs')}." if fits else ""),
            line=long.line,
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
    return bool(sites.SITE.fullmatch(text)) and (
        not letters.strip("ACGTUN-") or not set(letters) <= NUCLEOTIDE_LETTERS
    )


def _note_doubts(text: str, alphabet: Alphabet, collector: Collector) -> None:
    if alphabet.is_nucleotide and re.search("[A-Za-z]{2}-[A-Za-z]", text):
        collector.warn("Dashes were read as punctuation, not positions. Write N for a position that is free.")
    if re.search("[A-Za-z]{3} +[A-Za-z]{4}|[A-Za-z]{4} +[A-Za-z]{3}", text):
        collector.warn(
            "Spaces within a line were ignored. Put each motif or site on a line of its own, "
            "and any name on a “>” line above it."
        )
    if len(text) > 2 * _LONGEST_PLAIN and _is_plain(text):
        collector.warn(
            f"A long sequence was read as one motif. It was not searched for sites. {FIND_MOTIFS_FIRST}"
        )


def _read_patterns(entries: list[Entry], collector: Collector) -> None:
    # The strings of one list share an alphabet, so all of them are evidence for it.
    sample = [entry.text[:200] for entry in entries[:200]]
    letters = re.sub(r"[^A-Z]", "", "".join(sample).upper())
    if not set(letters) & set("ACGTUN"):
        # Without a single base, a pattern's full stops stand for any amino acid.
        letters += "X" * "".join(sample).count(".")
    peptides = [text for text in sample if could_be_protein(text)]
    if any(entry.as_typed for entry in entries):
        alphabet = PROTEIN
    else:
        alphabet = likeliest_alphabet(letters, collector, may_be_protein=2 * len(peptides) > len(sample))
    if not any(
        entry.id or entry.as_typed or looks_meant(entry.text, alphabet, collector) for entry in entries[:200]
    ):
        raise NotMotifsError(why_not(entries[0].text), line=entries[0].line)
    if not collector.is_member:
        # In a folder, so long a list may yet prove to be genes, and be passed over.
        collector.check_room(len(entries))
    for entry in entries:
        record = Record("IUPAC" if alphabet.is_nucleotide else "consensus", entry.id, entry.line, entry.name)
        is_attempt = entry.is_delimited or is_nucleotides(entry.text) or _is_an_attempt(entry.text, alphabet)
        record.is_doubtful = not is_attempt
        with collector.reading(record):
            if not entry.text:
                raise FormatError("It has no sequence or matrix.")
            positions = patterns.positions_of(entry.text)
            if not (entry.as_typed or looks_meant(entry.text, alphabet, collector)):
                raise FormatError(why_not(entry.text))
            if (
                alphabet is PROTEIN
                and not (collector.options.alphabet or entry.as_typed)
                and is_nucleotides(entry.text)
                and is_mistyped(entry.text)
            ):
                raise FormatError(f"{quoted(entry.text)} looks like DNA, but the other motifs are protein.")
            _note_doubts(entry.text, alphabet, collector)
            record.id = entry.id or (entry.as_typed or entry.text).replace(" ", "")
            patterns.add(record, positions, alphabet, collector)


def _is_an_attempt(text: str, alphabet: Alphabet) -> bool:
    """Whether a line is a motif but for a slip. Any other line shows that the text is no list of motifs."""
    letters = re.sub(r"[^A-Za-z]", "", text[:1000])
    if len(text.split()) > 2 or len(letters) < 3:
        return False
    if alphabet is PROTEIN:
        return letters.replace("x", "X").isupper()
    is_coded = letters.isupper() and sum(letter in NUCLEOTIDE_LETTERS for letter in letters) >= 0.75 * len(
        letters
    )
    return is_coded or is_mistyped(letters)
