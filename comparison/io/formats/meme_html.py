"""The web pages that MEME, STREME, DREME, XSTREME and MEME-ChIP write."""

import re

from comparison.io.collector import Collector
from comparison.io.formats import meme, meme_json
from comparison.io.text import NotMotifsError
from comparison.io.unpack import json_values

_PAGE = re.compile(r"<(?:!doctype html|html|head|body|table)\b", re.IGNORECASE)
_DATA = re.compile(r'var data\s{0,9}=\s{0,9}(?=\{\s*+")')
_HIDDEN = re.compile(
    r"""<input\b[^<>]{0,80}?\bname\ ?=\ ?"?(alphabet|bgfreq|pspm\d{1,6})\b
        [^<>]{0,80}?\bvalue\ ?=\ ?"([^"<]*+)""",
    re.IGNORECASE | re.VERBOSE,
)
_PICTURES = "shows its motifs only as pictures, which cannot be turned back into numbers"
_OTHER_PAGES = {
    r"modisco|num_seqlets": f"This report of TF-MoDISco {_PICTURES}. Give the .h5 file of the same run.",
    r"peak-motifs": (
        f"This report of RSAT's peak-motifs {_PICTURES}. Give its folder, or the file in "
        "results/discovered_motifs whose name ends in _motifs_discovered.tf."
    ),
}


def detect(text: str) -> bool:
    return text[:2000].lstrip().startswith("<") and _PAGE.search(text, 0, 5000) is not None


def read(text: str, collector: Collector) -> None:
    json_values.spend(text, collector.budget)
    data = _DATA.search(text)
    if data is None:
        meme.read(_hidden_fields(text, collector), collector, "MEME HTML")
    while data:
        collector.budget.spend_files(1)
        report, end = json_values.parse(text, data.end())
        meme_json.read_report(report, "HTML", collector)
        data = _DATA.search(text, end)


def _what_to_give(page: str) -> str:
    """Say which file to give in place of a page that holds no matrices."""
    for sign, advice in _OTHER_PAGES.items():
        if re.search(sign, page[:100_000], re.IGNORECASE):
            return advice
    return meme_json.NO_MOTIFS


def _hidden_fields(page: str, collector: Collector) -> str:
    """Rebuild the text format from a form's fields, as before version 4.10. Line numbers are kept."""
    collector.budget.spend_lines(page.count("<"), "lines or elements")
    parts, lines, counted_to = [], 0, 0
    for field in _HIDDEN.finditer(page):
        name, value = field[1].lower(), field[2]
        lines += page.count("\n", counted_to, field.start(2))
        counted_to = field.start(2)
        if name == "alphabet":
            value = f"ALPHABET= {value}"
        else:
            keyword = "Background letter frequencies" if name == "bgfreq" else f"MOTIF {name[4:]}"
            value = keyword + "\n" + value.removeprefix("\n")
        parts.append("\n" * max(lines, 1) + value)
        lines = min(lines - 1, 0) - value.count("\n")
    text = "".join(parts)
    if "\nMOTIF" not in text:
        raise NotMotifsError(_what_to_give(page))
    return text
