from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from comparison import Motif
from motifweb.figures import Alignment, Curve, Mark, NullPlot, StackedMotif, text
from motifweb.figures.geometry import charts, logos, trees

from . import samples


def test_a_stack_is_as_high_as_its_information_with_the_likeliest_letter_on_top():
    motif = Motif.from_probabilities("m", [[0.25, 0, 0.75, 0], [0.25] * 4])
    letters = logos.single(motif, "m").rows[0].letters()
    bits = 2 + 0.25 * np.log2(0.25) + 0.75 * np.log2(0.75)
    assert letters.columns.tolist() == [0, 0]
    assert letters.indexes.tolist() == [0, 2]
    assert letters.floors == pytest.approx([0, bits / 4])
    assert letters.ceilings == pytest.approx([bits / 4, bits])


def test_a_reverse_strand_target_is_flipped_and_keeps_its_own_positions():
    frame = logos.aligned(samples.pair())
    query, target = frame.rows
    assert (query.start, target.start, frame.width, frame.overlap) == (0, 2, 9, range(2, 6))
    assert target.motif.consensus == "GATAAGT"
    assert (target.positions[2], target.positions[8]) == (7, 1)
    assert frame.scores == {2: 1.5, 3: -0.25, 4: 0.5, 5: 1}


@pytest.mark.slow
@given(st.integers(1, 12), st.integers(1, 12), st.sampled_from("+-"), st.data())
def test_flipping_mirrors_the_frame(query_width, target_width, orientation, data):
    offset = data.draw(st.integers(1 - query_width, target_width - 1))
    query, target = samples.random_motif(query_width), samples.random_motif(target_width, seed=1)
    pair = Alignment(query, target, offset, orientation, "q", "t", list(range(query_width)))
    frame, mirror = logos.aligned(pair), logos.aligned(pair.flipped())
    last = frame.width - 1
    assert list(mirror.overlap) == sorted(last - x for x in frame.overlap)
    assert mirror.scores == {last - x: score for x, score in frame.scores.items()}
    for row, other in zip(frame.rows, mirror.rows, strict=True):
        assert other.positions == {last - x: position for x, position in row.positions.items()}
        assert np.array_equal(other.motif.probabilities, row.motif.probabilities[::-1, ::-1])


def test_a_protein_alignment_has_no_other_strand():
    pair = samples.protein_pair(5)
    assert pair.flipped() is pair


@pytest.mark.parametrize(
    ("change", "message"),
    [({"orientation": "r"}, "orientation"), ({"column_scores": [1]}, "1 column scores")],
)
def test_an_inconsistent_alignment_is_refused(change, message):
    with pytest.raises(ValueError, match=message):
        replace(samples.pair(), **change)


def test_a_curve_is_unreachable_up_to_its_first_reachable_point():
    (series,) = charts.curve_chart([samples.curve()]).series
    ends = [(reachable, points[0].x, points[-1].x) for reachable, points in series.stretches()]
    assert ends == [(False, -6, -4), (True, -4, -2)]


def test_curve_axes_grow_to_hold_every_point_that_has_a_value():
    chart = charts.curve_chart([Curve("c", [1e-8, 1e-4, 0.1], [0.9, float("nan"), 0.2], [True] * 3)])
    assert (chart.x.low, chart.x.high, chart.y.high, len(chart.series[0].points)) == (-8, -1, 1, 2)


def test_five_curves_differ_by_marker_and_a_sixth_is_refused():
    assert len({series.marker for series in charts.curve_chart([samples.curve()] * 5).series}) == 5
    with pytest.raises(ValueError, match="at most 5"):
        charts.curve_chart([samples.curve()] * 6)


@pytest.mark.parametrize("observed", [-40, 0, 9, 300])
def test_the_histogram_keeps_the_mass_and_shows_the_observed_score(observed):
    chart = charts.histogram(samples.null_plot(observed=observed))
    assert chart.heights.sum() == pytest.approx(1, abs=3e-4)
    assert 0 < chart.x.fraction(observed) < 1
    assert len(chart.heights) < 80


def test_an_even_distribution_gets_even_bars():
    chart = charts.histogram(NullPlot(np.arange(1000) / 7, np.full(1000, 0.001), 50, "Score"))
    assert np.ptp(chart.heights[:-1]) < 1e-12


def test_a_distribution_of_one_score_is_one_bar():
    assert charts.histogram(NullPlot([3], [1], 3, "Score")).heights.tolist() == [1]


def test_a_clusters_logos_are_oriented_and_shifted_into_line():
    alone, both = trees.bands(samples.small_tree())
    assert (alone.start, both.start, both.stop) == (0, 1, 3)
    drawn = [(leaf.row.start, leaf.row.motif.consensus, leaf.is_representative) for leaf in both.leaves]
    assert drawn == [(0, "AGATAA", True), (1, "GATA", False)]


def test_branches_join_their_leaves_at_their_similarity():
    inner, root = trees.branches(samples.small_tree())
    assert np.allclose(inner.points, [(1, 2.5), (0.8, 2.5), (0.8, 1.5), (1, 1.5)])
    assert np.allclose(root.points, [(1, 0.5), (0.1, 0.5), (0.1, 2), (0.8, 2)])
    assert (inner.within_cluster, root.within_cluster) == (True, False)


def test_marks_that_overlap_take_separate_lanes_and_follow_a_flip():
    marks = [Mark(0, 2, "a"), Mark(1, 4, "b"), Mark(2, 6, "c")]
    pair = replace(samples.pair(), offset=1, column_scores=None)
    assert logos.aligned(pair, marks).rows[0].mark_lanes == [
        [Mark(1, 3, "a"), Mark(3, 7, "c")],
        [Mark(2, 5, "b")],
    ]
    flipped = logos.aligned(pair.flipped(), marks).rows[0]
    assert flipped.mark_lanes == [[Mark(0, 4, "c"), Mark(4, 6, "a")], [Mark(2, 5, "b")]]


@pytest.mark.parametrize("span", [(-1, 2), (2, 2), (3, 5)])
def test_a_mark_outside_its_motif_is_refused(span):
    with pytest.raises(ValueError, match="4 wide"):
        logos.single(samples.word("ACGT"), "m", marks=[Mark(*span, "a")])


def test_a_stack_turns_its_members_and_starts_at_the_leftmost():
    lines = [StackedMotif(samples.word("GATA"), "a"), StackedMotif(samples.word("TTATCT"), "b", -1, "-")]
    assert [(row.start, row.motif.consensus) for row in logos.stacked(lines).rows] == [
        (1, "GATA"),
        (0, "AGATAA"),
    ]


def test_a_name_loses_what_cannot_be_printed():
    assert text.plain("a\x00b\nc\ud800d\u202ee\u0301") == "a b c d é"


def test_both_parts_of_a_composite_lie_under_their_own_columns():
    query = samples.word("GATAACACGTG")
    left = Alignment(query, samples.word("CCGATAA"), 2, "+", "query", "left")
    right = Alignment(query, samples.word("TCACGTG"), -5, "-", "query", "right")
    rows = logos.aligned(left, more=[right]).rows
    assert [(row.start, row.motif.consensus, row.lit) for row in rows] == [
        (2, "GATAACACGTG", range(2, 13)),
        (0, "CCGATAA", range(2, 7)),
        (7, "CACGTGA", range(7, 13)),
    ]
