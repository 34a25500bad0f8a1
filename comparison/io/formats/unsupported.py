"""Formats that are recognised but not read. Each is refused by its name, with what to give instead."""

import re

from comparison.io.collector import Collector
from comparison.io.tables.grids import SINGLE_LETTERS
from comparison.io.text import FIND_MOTIFS_FIRST, NotMotifsError

_AS_FASTA = "alignment, which is not read. Save it as aligned FASTA, Clustal or Stockholm."
_MATCHES = "output, which holds matches and not the motifs themselves. Give the motifs that it was run on."
# A signature in the first lines, and what the file then is.
_FORMATS = (
    (
        r"GLAM2(?:: Gapped Local|</title>)",
        "GLAM2's output, whose motifs have gaps. Give glam2.meme from the same run, which has them without.",
    ),
    (
        r"\AAlignACE \d|\nMAP Score: ",
        "AlignACE's output, which is not read. Paste the sites of one motif, one to a line, or convert the "
        "file to JASPAR format, as Biopython can.",
    ),
    (
        r"<motifset\b|<weightmatrix\b",
        "XMS (NestedMICA's XML), which is not read. Convert it to JASPAR format, as Biopython can.",
    ),
    (r"ADM_DI\s", f"a dinucleotide model in ADM format. {SINGLE_LETTERS}"),
    (r"<mixture\b(?s:.{0,500}?)<HMM\b", f"a TFFM, which is a dinucleotide model. {SINGLE_LETTERS}"),
    (r"\AHMMER2", "a profile of HMMER 2. Convert it with hmmconvert, from HMMER 3."),
    (r"\AINFERNAL", "a covariance model of Infernal. Give the Stockholm alignment behind it."),
    (r"\nMA   /GENERAL_SPEC", "a PROSITE profile. Give a PROSITE pattern, or the aligned sites."),
    (r"\A(?:!![AN]A_MULTIPLE_ALIGNMENT|PileUp\b)| MSF: ++\d++ ++Type:", f"an MSF {_AS_FASTA}"),
    (r"\A#NEXUS", f"a NEXUS {_AS_FASTA}"),
    (r"\A\d++ ++\d++ *+\n\S++ ++[A-Za-z-]{4}[A-Za-z -]*+$", f"a PHYLIP {_AS_FASTA}"),
    (r"\A@[^\n]++\n[A-Za-z.]++\n\+", f"FASTQ, which holds reads. {FIND_MOTIFS_FIRST}"),
    (r"\ALOCUS {3}", f"a GenBank record. {FIND_MOTIFS_FIRST}"),
    (
        r"\A(?:(?:track |browser |#)[^\n]*+\n)*+chr\w++\t\d++\t\d++\s",
        f"a BED file, which holds places in a genome. Fetch their sequences. {FIND_MOTIFS_FIRST}",
    ),
    (r"\A#? ?(?:motif_id|pattern name)\t[^\n]*matched.sequence|\n<fimo\b", f"FIMO's {_MATCHES}"),
    (r"\A#?Query.ID\tTarget.ID\t|\n<tomtom\b", f"Tomtom's {_MATCHES}"),
    (r"\A\*++\s++MAST - Motif|\n<mast\b", f"MAST's {_MATCHES}"),
    (
        r"\Amotif_(?:DB|ID)\t[^\n]*\bseq_ID\b",
        "a table of where motifs lie in sequences. Give the main report, such as streme.txt or ame.tsv.",
    ),
    (
        r"\A(?:#[^\n]*+\n)*?#\s*+(?:order 0|0-order Markov)[^\n]*+\n(?:#[^\n]*+\n)*+[A-Za-z]\s++[\d.]",
        "a background model, which holds the frequencies of letters and no motif.",
    ),
    (r"\AOligo\tTargetCounts", "HOMER's table of word frequencies. Give the run's whole folder."),
    (
        r'\A"?motif_id"?[\t,]"?verdict\b',
        "a table of results from motifweb. Give the motifs that it was made from, or named.meme.",
    ),
)
_SIGNATURES = [(re.compile(signature, re.MULTILINE), what) for signature, what in _FORMATS]


def _refusal(text: str) -> str:
    head = text[:3000].lstrip()
    return next((f"This is {what}" for signature, what in _SIGNATURES if signature.search(head)), "")


def detect(text: str) -> bool:
    return bool(_refusal(text))


def read(text: str, collector: Collector) -> None:
    raise NotMotifsError(_refusal(text))
