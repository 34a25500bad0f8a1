import re

import numpy as np
import pytest

from validation.__main__ import DOCS, main
from validation.measures import bootstrap_interval, roc_area


@pytest.mark.slow
def test_the_command_writes_what_the_page_holds(tmp_path):
    page = (DOCS / "experiments.md").read_text(encoding="utf-8")
    emptied = re.sub(r"(<!-- medians -->).*(<!-- /medians -->)", r"\1\2", page, flags=re.S)
    assert emptied != page
    (tmp_path / "experiments.md").write_text(emptied, encoding="utf-8")
    (tmp_path / "validation.md").touch()
    main(["medians"], tmp_path)
    assert (tmp_path / "experiments.md").read_text(encoding="utf-8") == page


def test_the_roc_area_counts_a_tie_as_half():
    scores = np.array([[4, 3, 2, 1], [1, 2, 3, 4], [2, 1, 1, 0]])
    assert roc_area(scores, np.array([True, True, False, False])).tolist() == [1, 0, 0.875]


@pytest.mark.slow
def test_resampling_groups_widens_the_interval_of_cases_that_go_together():
    values = np.repeat(np.arange(100) % 2, 4)[:, None].astype(float)
    by_case, by_group = (np.ptp(bootstrap_interval(values, list(np.arange(400) // size))) for size in (1, 4))
    assert (by_case, by_group) == pytest.approx((0.098, 0.196), rel=0.1)
