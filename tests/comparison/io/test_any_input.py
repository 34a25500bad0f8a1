"""Any input gives sound motifs or one of our own errors."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scripts.fuzz_readers import check

from .samples import SAMPLES, zipped

PIECES = [
    *'\n\t ,;"[]>#-.0',
    "",
    "nan",
    "inf",
    "1e999",
    "1e-320",
    "²",
    "٣",
    "MOTIF",
    "//",
    "A",
    "\n1 2 3 4\n",
]


@pytest.mark.slow
@settings(derandomize=True, deadline=None, max_examples=400)
@given(st.text() | st.binary() | st.lists(st.sampled_from([*PIECES, *"CGTx(){}12"])).map("".join))
def test_arbitrary_input_is_read_or_refused(data):
    check(data)


@pytest.mark.parametrize("name", SAMPLES)
def test_mutated_files_are_read_or_refused(name):
    random = np.random.default_rng(0)
    for _ in range(100):
        text = SAMPLES[name][0]
        for _ in range(random.integers(1, 4)):
            at = random.integers(len(text) + 1)
            text = text[:at] + random.choice(PIECES) + text[at + random.choice([0, 1, 5, 40]) :]
        check(text)


@pytest.mark.slow
def test_damaged_archives_are_read_or_refused():
    archive = zipped({"a": SAMPLES["jaspar"][0]})
    for at in range(len(archive)):
        for byte in (b"\0", b"\x0c", b"\xff"):
            check(archive[:at] + byte + archive[at + 1 :])
