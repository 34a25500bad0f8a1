from functools import partial

import numpy as np
import pytest

from comparison import (
    Database,
    MotifError,
    OptionError,
    jaccard_curve,
    jaccard_scan,
    jaccard_similarity,
    score_threshold,
)
from tests.comparison.jaccard.oracles import CTCF

COMPARISONS = {
    "scan": partial(jaccard_scan, database=Database([CTCF])),
    "similarity": partial(jaccard_similarity, target=CTCF),
    "curve": partial(jaccard_curve, target=CTCF),
}
FUNCTIONS = COMPARISONS | {"threshold": score_threshold}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_misspelt_option_is_named_with_the_likely_one(name):
    with pytest.raises(OptionError, match=r"named “discretisation”\. Did you mean “discretization”"):
        FUNCTIONS[name](CTCF, discretisation=10)


def test_a_function_s_own_options_are_suggested_too():
    with pytest.raises(OptionError, match="Did you mean “threads”"):
        COMPARISONS["scan"](CTCF, thread=2)


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize(
    "options",
    [
        *({"both_strands": value} for value in ("no", None, 2, 0.5, [])),
        *({"p_value": value} for value in (True, "0.1", [0.1])),
        *({"background": value} for value in ("1234", 1, {"A": 1}, [1, 1, 1, 0])),
        {"discretization": True},
        {"cutoff": False},
        {"boundary": ["weak"]},
    ],
)
def test_a_value_of_the_wrong_type_is_refused(name, options):
    with pytest.raises(OptionError):
        FUNCTIONS[name](CTCF, **options)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("scan", {"threads": True}),
        ("curve", {"p_values": 0.1}),
        ("similarity", {"query_score": "3"}),
        ("similarity", {"offset": 1.5}),
        ("similarity", {"offset": 1, "orientation": "reverse"}),
    ],
)
def test_so_is_one_for_a_function_s_own_option(name, options):
    with pytest.raises(OptionError):
        FUNCTIONS[name](CTCF, **options)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_what_is_not_a_motif_is_refused(name):
    with pytest.raises(MotifError, match="not str"):
        FUNCTIONS[name]("TGASTCA")


def test_numpy_s_values_serve():
    options = {"both_strands": np.False_, "p_value": np.float32(0.25), "background": np.ones(4)}
    assert jaccard_similarity(CTCF, CTCF, **options).jaccard == 1
