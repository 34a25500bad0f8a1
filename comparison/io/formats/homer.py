"""HOMER: ">consensus, name, threshold, statistics" parted by tabs, then a row of probabilities a position."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from comparison.alphabet import DNA, RNA
from comparison.io.collector import Collector
from comparison.io.delimited import key_of
from comparison.io.discovery import log10_of, log10_or_bound, share_of
from comparison.io.record import Record, stated_sites
from comparison.io.tables import titled
from comparison.io.tables.block import Block
from comparison.io.text import Line, label, written
from comparison.motif import Discovery, Motif

_CONSENSUS = r">([ACGTUNRYSWKMBDHVacgtunryswkmbdhv]++)"
_THRESHOLD = r"-?\d++(?:[.,]\d++)?"
_TITLES = (
    re.compile(rf'{_CONSENSUS}"?\t"?([^\t]*?)"?\t{_THRESHOLD}(?:\s|$)'),
    # Tabs become spaces in a web page, and commas or semicolons in a spreadsheet.
    re.compile(rf'{_CONSENSUS}"?[\s,;] *+"?(.{{1,300}}?)"?[\s,;] *+"?-?\d++[.,]\d++(?:[\s,;"]|$)'),
)
_FILE = titled.grammar(
    rf"[ACGTUNRYSWKMBDHVacgtunryswkmbdhv]++\t[^\t\n]*+\t{_THRESHOLD}(?!\S)", rf"(?:{titled.FOUR_NUMBERS})++"
)
_TARGETS = re.compile(r"\bT:(\d++(?:\.\d++)?)(?:\((\d++(?:\.\d++)?)%\))?")
_BACKGROUND = re.compile(r"\bB:[\d.]++\((\d++(?:\.\d++)?)%\)")
# HOMER saves each known motif that it found enriched under such a name.
_KNOWN_FILE = re.compile(r"(?:^|[/\\])known\d++\.motif$")
# The headings of its tables, which differ a little between files and may end in the run's own totals.
_HEADINGS = {
    "p": r"pvalue",
    "log_p": r"logpp?value",
    "q": r"qvalue.*",
    "sites": r"(?:number)?(?:of)?targets?sequences.*",
    "targets": r"percent(?:age)?oftarget.*",
    "background": r"percent(?:age)?ofbackground.*",
}
_P_VALUE = re.compile(r"\bP:(1e-?\d++)")
_LOG_P = re.compile(r'[\s,;"]*+(-\d{1,12}+(?:[.,]\d++)?(?:e[-+]?\d{1,2})?)(?![^\s,;"])')
_FAMILY = re.compile(r"[^/(,]++\(([^()/]++)\)[^/]*+/")
# Only a U in the consensus shows that a motif is RNA, so the writer adds this to the statistics.
_RNA_MARK = ",RNA"
# HOMER names a known motif "factor/origin/source". Ours are "name/id/motifweb".
_SOURCE = "/motifweb"


def detect(text: str) -> bool:
    return _FILE.fullmatch(text) is not None


def read(text: str, collector: Collector) -> None:
    for title, rows in titled.sections(text, collector):
        record = _record(title) or Record("HOMER", line=title.number)
        if record.discovery and _KNOWN_FILE.search(collector.source):
            record.discovery = replace(record.discovery, is_enrichment=True)
        titled.add_positions(record, rows, collector)


def record_of(block: Block) -> Record | None:
    """Make the record of a block that the general reader found, if it has HOMER's title."""
    return _record(block.title) if block.title and not block.labelled else None


def factor_and_family(id: str) -> tuple[str, str]:
    """Take the factor and its family from a name such as "CTCF(Zf)/CD4+-CTCF-ChIP-Seq/Homer"."""
    match = _FAMILY.match(id)
    return (id.partition("(")[0], match[1]) if match else ("", "")


def figures_in(row: Mapping[str, str], is_known: bool) -> Discovery:
    """Read the figures in a row of one of HOMER's tables, given as its cells under their headings."""
    keys = {key_of(heading): cell.replace(",", ".") for heading, cell in row.items()}
    cells = {
        role: next((cell for key, cell in keys.items() if re.fullmatch(pattern, key)), "")
        for role, pattern in _HEADINGS.items()
    }
    exact = stated_sites(cells["log_p"].removeprefix("-"))
    log10_p = -exact / math.log(10) if exact else log10_or_bound(cells["p"])
    targets, background = (share_of(cells[role].rstrip("%"), 100) for role in ("targets", "background"))
    return Discovery(
        "HOMER",
        log10_p_value=log10_p,
        sites=stated_sites(cells["sites"]),
        target_share=targets,
        log10_q_value=log10_or_bound(cells["q"]),
        background_share=background,
        is_enrichment=is_known,
        is_depleted=is_known and targets is not None and background is not None and targets < background,
    )


def _record(line: Line) -> Record | None:
    title = line.content
    match = _TITLES[0].match(title) or _TITLES[1].match(title)
    if match is None:
        return None
    id, _, guess = match[2].partition(",BestGuess:")
    targets, (name, family) = _TARGETS.search(title), factor_and_family(id)
    name = f"BestGuess:{guess}" if guess else name
    if id.endswith(_SOURCE) and id.count("/") > 1:
        (name, _, id), family = id.removesuffix(_SOURCE).partition("/"), ""
    return Record(
        "HOMER",
        id or match[1],
        line.number,
        name=name,
        family=family,
        sites=stated_sites(targets[1]) if targets else None,
        discovery=_discovery(title[match.end() :]),
        layout="rows",
        alphabet=RNA if "U" in match[1].upper() or title.endswith(_RNA_MARK) else DNA,
        letters_are_known=True,
    )


def _discovery(figures: str) -> Discovery | None:
    """Read what follows a title's threshold: the natural logarithm of P, a placeholder, and statistics."""
    targets, exact, rounded = _TARGETS.search(figures), _LOG_P.match(figures), _P_VALUE.search(figures)
    log10_p = float(exact[1].replace(",", ".")) / math.log(10) if exact else log10_of(rounded and rounded[1])
    share = share_of(targets[2], 100) if targets else None
    if log10_p is None and share is None:
        return None
    background = _BACKGROUND.search(figures)
    return Discovery(
        "HOMER",
        log10_p_value=log10_p,
        sites=stated_sites(targets[1]) if targets else None,
        target_share=share,
        background_share=share_of(background[1], 100) if background else None,
    )


def _name(motif: Motif) -> str:
    id, name = label(motif.id), label(motif.name)
    if name.startswith("BestGuess:"):
        return f"{id},{name}"
    if not name or id.startswith(f"{name}("):
        return id
    return f"{name.replace('/', '|')}/{id}{_SOURCE}"


def write(motifs: Sequence[Motif]) -> str:
    """Write probabilities, under a title with a detection threshold and the finder's figures."""
    lines = []
    for motif in motifs:
        # HOMER needs a detection threshold, which no other format has: 60% of the best score.
        threshold = 0.6 * np.log(motif.probabilities.max(axis=1) * 4).sum()
        found = motif.discovery or Discovery()
        log_p = f"{found.log10_p_value * math.log(10):.6f}" if found.log10_p_value else "0"
        share = "" if found.target_share is None else f"({found.target_share:.2%})"
        statistics = f"T:{written(motif.sites)}{share}" + (_RNA_MARK if motif.alphabet == RNA else "")
        lines.append(f">{motif.consensus}\t{_name(motif)}\t{threshold:.6f}\t{log_p}\t0\t{statistics}")
        lines += ["\t".join(f"{p:.8f}" for p in position) for position in motif.probabilities.tolist()]
    return "\n".join(lines) + "\n"
