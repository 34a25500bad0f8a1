import re
from pathlib import Path

import pytest

from comparison import parse_motifs

PAGE = (Path(__file__).parents[3] / "docs" / "formats.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"^### ([^\n]+)\n(?:(?!^##).)*?^```text\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL)


def test_no_example_is_missed():
    assert len(EXAMPLES) == PAGE.count("```text") > 0


@pytest.mark.parametrize(("heading", "text"), EXAMPLES, ids=[heading for heading, _ in EXAMPLES])
def test_each_example_is_the_format_and_motif_that_the_page_says(heading, text):
    reading = parse_motifs(text)
    assert reading.format.lower() in heading.lower()
    assert reading.motifs[0].consensus == "TGACG"
