"""The energy matrices of TRAP and TEPIC: ">id name lnR0: number", then a row of energies a position."""

import re

from comparison.io.collector import Collector
from comparison.io.record import Record
from comparison.io.tables import titled
from comparison.io.tables.block import Block
from comparison.io.text import Line, id_and_name

_FILE = titled.grammar(r"(?=[^\n]*lnR0:)", rf"(?:{titled.FOUR_NUMBERS})++")
_LAMBDA = re.compile(r"/Lambda=(\d\.?\d{0,9})")
# These energies are natural logarithms divided by this, unless the file gives another.
_USUAL_LAMBDA = 0.7


def detect(text: str) -> bool:
    return _FILE.fullmatch(text) is not None


def read(text: str, collector: Collector) -> None:
    stated = _LAMBDA.search(text, 0, 1000)
    scale = float(stated[1]) if stated else _USUAL_LAMBDA
    for title, rows in titled.sections(text, collector):
        titled.add_positions(_record(title, scale), rows, collector)


def record_of(block: Block) -> Record | None:
    """Make the record of a block that the general reader found, if its title has "lnR0:"."""
    return _record(block.title, _USUAL_LAMBDA) if block.title and "lnR0:" in block.title.text else None


def _record(title: Line, scale: float) -> Record:
    id, name = id_and_name(Line(title.number, title.text.partition("lnR0:")[0]))
    return Record(
        "PSEM",
        id,
        title.number,
        name,
        values="energies",
        scale=scale or 1,
        layout="rows",
        letters_are_known=True,
    )
