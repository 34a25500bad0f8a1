"""What a motif finder said of each motif is kept."""

import json
import math
from dataclasses import astuple

import pytest

from comparison import write_motifs

from .samples import MEME_HEAD, POSITIONS, REPORT, SAMPLES, meme_motif, only

COUNTED = {"train_pos_count": 27, "test_pos_count": 3, "test_pvalue": "1e-5", "test_evalue": "1e-3"}
STREME = REPORT | {"train_positives": {"count": 90}, "test_positives": {"count": 10}}
STREME["motifs"] = [REPORT["motifs"][0] | COUNTED]
FILES = {
    "minimal": (MEME_HEAD + meme_motif(settings="nsites= 40 E= 1.0e-1234"), ("", -1234, None, 40, None)),
    "streme": (
        MEME_HEAD + meme_motif("m STREME-1", settings="nsites= 40 P= 1e-5"),
        ("STREME", None, -5, 40, None),
    ),
    "dreme": (
        "# DREME 5\n#   positives: 200 from a.fa\n"
        + MEME_HEAD
        + meme_motif("m\n# BEST TGASTC GASTCA 50 2 1e-12 1e-9"),
        ("DREME", -9, -12, 40, 0.25),
    ),
    "dreme xml": (
        '<dreme><positives count="200"/><motif id="m" nsites="40" p="50" pvalue="1e-12" evalue="1e-9">'
        f"{POSITIONS}</motif></dreme>",
        ("DREME", -9, -12, 40, 0.25),
    ),
    "streme json": (json.dumps(STREME), ("STREME", -3, -5, 40, 0.3)),
    "untested streme": (
        json.dumps(STREME | {"test_positives": {"count": 0}}),
        ("STREME", None, None, 40, 1 / 3),
    ),
    "homer": (SAMPLES["homer"][0], ("HOMER", None, -20.5 / math.log(10), 40, 0.044)),
}


@pytest.mark.parametrize("name", FILES)
def test_the_figures_are_read(name):
    text, expected = FILES[name]
    assert astuple(only(text).discovery)[:5] == pytest.approx(expected)


@pytest.mark.parametrize(
    "text", [MEME_HEAD + meme_motif(settings="nsites= 40 E= 0"), SAMPLES["homer known"][0]]
)
def test_a_placeholder_is_no_figure(text):
    assert only(text).discovery is None


@pytest.mark.parametrize(("name", "format"), [("minimal", "meme"), ("homer", "homer")])
def test_the_figures_survive_being_written(name, format):
    text, expected = FILES[name]
    assert astuple(only(write_motifs(only(text), format)).discovery)[:5] == pytest.approx(expected)
