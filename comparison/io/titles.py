"""The ">" line that names a motif or a sequence in many formats."""

import re

from comparison.io.text import Line, has_quoted_cells

JASPAR_ID = re.compile(r"(?:MA|UN|PB|PF|PH|PL|CN|MF|SA|SD|POL)\d{3,4}(?:\.\d{1,3})?")


def id_and_name(title: Line) -> tuple[str, str]:
    """What a ">" line says. Saved from a spreadsheet, it has its cells quoted or parted by commas."""
    text = title.content[1:]
    if (
        title.text.rstrip().endswith((",", ";"))
        or title.text.startswith('"')
        or JASPAR_ID.fullmatch(re.split("[,;]", text, maxsplit=1)[0])
    ):
        text = re.sub(r'"?[,;]"?', " ", text, count=1)
    id, name = [*text.split(None, 1), "", ""][:2]
    if has_quoted_cells(title.text) or text.startswith('"'):
        return id.strip('"'), name.strip('"')
    return id, name
