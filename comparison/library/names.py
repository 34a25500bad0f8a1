"""Normalise the names of factors and motifs, and tell a name from a sequence."""

import re

_GREEK = {"alpha": "a", "beta": "b", "gamma": "g", "delta": "d", "epsilon": "e", "kappa": "k"}
_GREEK |= dict(zip("αβγδεκ", "abgdek", strict=True))
_GREEK_LETTER = re.compile("|".join(_GREEK))
_PUNCTUATION = re.compile(r"[\W_]+")
_JASPAR_VERSION = re.compile(r"(?i)\b((?:MA|UN)\d{4}|POL\d{3})\.\d+")
_HOCOMOCO_ID = re.compile(r"(?i)([A-Z0-9]+)(?:_HUMAN|_MOUSE)?(?:\.H1\d[A-Z]+\.[\w.]+)?")
_TOOL_LABELS = (
    # TOBIAS, MotifDb and many scripts join a name to an id.
    re.compile(r"(?<![A-Za-z\d])((?:MA|UN)\d{4}(?:\.\d+)?)(?!\d)"),
    re.compile(r"_([A-Z\d]+(?:_HUMAN|_MOUSE)?\.H1\d[A-Z]+\.[\w.]+)$"),
    # chromVARmotifs, HOMER's known motifs, and ArchR. Seurat turns underscores into dashes.
    re.compile(r"[_-]LINE\d+[_-](.+?)[_-][DI](?:[_-]N\d+)?$"),
    re.compile(r"^([^/(]+)\([^/]*/.*/Homer$"),
    re.compile(r"^([A-Za-z][\w.-]+)_\d{1,4}$"),
)

_PEPTIDE = re.compile(r"[ACDEFGHIKLMNPQRSTVWYX]+")
_NAME = re.compile(r"[^\W\d_][\w.:/()+' ‐-―-]{0,119}|\d+[^\W\d_][\w.:/-]{0,119}")
_NUCLEOTIDES = re.compile(r"(?i)[ACGTURYSWKMBDHVN\s]+")
_RESIDUES = re.compile(r"[A-Za-z]+")
# RxR, R-x-R and R..S are patterns of residues, whichever factor their letters spell.
_PATTERN = re.compile(r"[A-Z]+(?:x+[A-Z]+)+|[A-Za-z](?:[-. ]+[A-Za-z])+")


def folded(name: str) -> str:
    """Remove from a name what varies between writers: case, punctuation and the spelling of Greek letters.

    >>> folded("NF-κB") == folded("NFkappaB"), folded("C/EBP beta"), folded("PU.1")
    (True, 'cebpb', 'pu1')
    """
    return _PUNCTUATION.sub("", _GREEK_LETTER.sub(lambda match: _GREEK[match[0]], name.casefold()))


def without_version(text: str) -> str:
    """Take the versions off JASPAR's ids, since a paper cites the version of its day.

    >>> without_version("MA0139.1")
    'MA0139'
    """
    return _JASPAR_VERSION.sub(r"\1", text)


def entry_name(text: str) -> str:
    """Give the factor in a UniProt entry name, or in an id from any release of HOCOMOCO.

    >>> entry_name("PO5F1_HUMAN.H11MO.0.A"), entry_name("PU.1")
    ('PO5F1', 'PU.1')
    """
    match = _HOCOMOCO_ID.fullmatch(text)
    return match[1] if match else text


def part_that_names(text: str) -> str:
    """The id or the factor within a label that an enrichment tool made. Empty for any other text.

    >>> [part_that_names(text) for text in ("STAT1_MA0137.3", "ENSG00000102974_LINE747_CTCF_D", "SOX2_756")]
    ['MA0137.3', 'CTCF', 'SOX2']
    """
    return next((match[1] for label in _TOOL_LABELS if (match := label.search(text))), "")


def could_be_peptide(text: str) -> bool:
    """Whether a word is all amino acids in capitals, as REST is and SOX2 is not."""
    return bool(_PEPTIDE.fullmatch(text))


def could_be_name(text: str) -> bool:
    """Say whether a text has the form of a gene's or a motif's name."""
    return bool(_NAME.fullmatch(text))


def is_sequence(text: str, alphabet: str | None = None) -> bool:
    """Whether text is a motif in its own right, even if it is also a name.

    Most names can be read as protein, so only `alphabet="protein"` makes them so.

    >>> [is_sequence(text) for text in ("MYC", "gata", "RxR", "RXR", "CTCF")], is_sequence("CTCF", "protein")
    ([True, True, True, False, False], True)
    """
    if alphabet == "protein" and _RESIDUES.fullmatch(text):
        return True
    return bool(_NUCLEOTIDES.fullmatch(text) or _PATTERN.fullmatch(text))
