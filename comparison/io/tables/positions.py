"""

ead files of no named format in which each ">" line is followed by a row of four numbers for each position.
"""

import re

from comparison.alphabet import DNA
from comparison.io.collector import Collector
from comparison.io.record import Record
from comparison.io.tables import titled
from comparison.io.tables.letters import guess_alphabet
from comparison.io.text import id_and_name

_ROW = f"(?:{titled.FOUR_NUMBERS})"
# A title with a fraction in it may be that of a named format whose tabs were lost.
_FILE = titled.grammar(r"(?![^\n]*[ \t,;]-?\d++[.,]\d)", f"{_ROW}++")
# With 4 or 20 rows, a matrix could as well have a row for each letter.
_SQUARE = rf"{_ROW}{{4}}(?:{_ROW}{{16}})?+(?![-\d])"
_UNMISTAKABLE = re.compile(rf"(?m)^ *+>[^\n]*+\n\s*+{titled.COMMENTS}(?!{_SQUARE})[-\d]")


def detect(text: str) -> bool:
    return bool(_FILE.fullmatch(text) and _UNMISTAKABLE.search(text))


def read(text: str, collector: Collector) -> None:
    guess_alphabet(DNA, collector)
    for title, rows in titled.sections(text, collector):
        id, name = id_and_name(title)
        # ATtRACT gives the width where others give a name.
        record = Record("matrix", id, title.number, "" if name == str(len(rows)) else name)
        titled.add_positions(record, rows, collector)
