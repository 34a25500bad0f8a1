"""HOMER: ">consensus, name, threshold, statistics" parted by tabs, then a row of probabilities a position."""

import re
from collections.abc import Sequence

import numpy as np

from comparison.alphabet import DNA, RNA
from comparison.errors import MotifError
from comparison.io.record import Record, stated_sites
from comparison.io.tables.blocks import Block
from comparison.io.tables.cells import written
from comparison.io.text import label, quoted
from comparison.motif import Motif

_CONSENSUS = r">([ACGTUNRYSWKMBDHVacgtunryswkmbdhv]++)"
_THRESHOLD = r"-?\d++(?:[.,]\d++)?"
_TITLES = (
    re.compile(rf'{_CONSENSUS}"?\t"?([^\t]*?)"?\t{_THRESHOLD}(?:\s|$)'),
    # Tabs become spaces in a web page, and commas or semicolons in a spreadsheet.
    re.compile(rf'{_CONSENSUS}"?[\s,;] *+"?(.{{1,300}}?)"?[\s,;] *+"?-?\d++[.,]\d++(?:[\s,;"]|$)'),
)
_TARGETS = re.compile(r"\bT:(\d++(?:\.\d++)?)")
_FAMILY = re.compile(r"[^/(,]++\(([^()/]++)\)[^/]*+/")
# Only a U in the consensus shows that a motif is RNA, so the writer adds this to the statistics.
_RNA_MARK = ",RNA"


def record_of(block: Block) -> Record | None:
    if block.title is None or block.labelled:
        return None
    title = block.title.content
    match = _TITLES[0].match(title) or _TITLES[1].match(title)
    if match is None:
        return None
    id, _, guess = match[2].partition(",BestGuess:")
    targets, family = _TARGETS.search(title), _FAMILY.match(id)
    return Record(
        "HOMER",
        id or match[1],
        block.line,
        name=f"BestGuess:{guess}" if guess else id.partition("(")[0] if family else "",
        family=family[1] if family else "",
        sites=stated_sites(targets[1]) if targets else None,
        layout="rows",
        alphabet=RNA if "U" in match[1].upper() or title.endswith(_RNA_MARK) else DNA,
        letters_are_known=True,
    )


def write(motifs: Sequence[Motif]) -> str:
    lines = []
    for motif in motifs:
        if not motif.alphabet.is_nucleotide:
            raise MotifError(
                f"HOMER format holds only DNA and RNA, and {quoted(motif.id)} is protein. Write it as MEME."
            )
        # HOMER needs a detection threshold, which no other format has: 60% of the best score.
        threshold = 0.6 * np.log(motif.probabilities.max(axis=1) * 4).sum()
        name = label(motif.id) + (f",{label(motif.name)}" if motif.name.startswith("BestGuess:") else "")
        statistics = f"T:{written(motif.sites)}" + (_RNA_MARK if motif.alphabet == RNA else "")
        lines.append(f">{motif.consensus}\t{name}\t{threshold:.6f}\t0\t0\t{statistics}")
        lines += ["\t".join(f"{p:.8f}" for p in position) for position in motif.probabilities.tolist()]
    return "\n".join(lines) + "\n"
