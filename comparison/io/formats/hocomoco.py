"""HOCOMOCO: an id such as CTCF.H12CORE.0.P.B, then a row of counts, probabilities or log odds a position."""

import re

from comparison.io.collector import Collector
from comparison.io.record import Record
from comparison.io.tables import titled
from comparison.io.tables.block import Block
from comparison.io.text import id_and_name

_ID = r"[^\s>]{1,40}?(?:\.H\d\d[A-Z]{2,8}\.|_(?:HUMAN|MOUSE)\b|_(?:si|f\d|do)(?!\S))"
_FILE = titled.grammar(rf" ?{_ID}", rf"(?:{titled.FOUR_NUMBERS}){{5,}}+")
_NAMED = re.compile(_ID)


def detect(text: str) -> bool:
    return _FILE.fullmatch(text) is not None


def read(text: str, collector: Collector) -> None:
    for title, rows in titled.sections(text, collector):
        id, name = id_and_name(title)
        titled.add_positions(Record("HOCOMOCO", id, title.number, name), rows, collector)


def record_of(block: Block) -> Record | None:
    """Make the record of a block that the general reader found, if it has HOCOMOCO's id.

    The ">" may be missing.
    """
    id, name = (
        id_and_name(block.title) if block.title else (block.heading[-1].content if block.heading else "", "")
    )
    if not _NAMED.match(id) or len(id.split()) > 1:
        return None
    return Record("HOCOMOCO", id, block.line, name, letters_are_known=True)
