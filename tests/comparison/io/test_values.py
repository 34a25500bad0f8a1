"""Numbers must fit the kind that they are taken for."""

import numpy as np
import pytest

from comparison import Database, parse_motifs

from .samples import COUNTS, MEME_HEAD, P, jaspar, lettered, meme_motif, only, refusal, table

SMOOTH = (COUNTS + 0.25) / 21
RATIOS = SMOOTH / SMOOTH.max(axis=1, keepdims=True)
CWM = SMOOTH**2 / 10 - 0.001
KINDS = {
    "counts": ("counts", COUNTS + 0.25),
    "probabilities": ("probabilities", SMOOTH),
    "log odds": ("log-odds", np.log2(SMOOTH * 4)),
    "log odds by 1000": ("log-odds", (1000 * np.log2(SMOOTH * 4)).round()),
    "energies": ("energies", -np.log(RATIOS)),
    "negated log odds": ("energies", -np.log(SMOOTH * 4)),
    "affinities": ("affinities", RATIOS),
    "log affinities": ("affinities", np.log(RATIOS)),
}


@pytest.mark.parametrize("name", KINDS)
@pytest.mark.parametrize("write", [table, lambda matrix: table(matrix.T, lettered("{} "))])
def test_each_kind_is_recognised_and_named(name, write):
    kind, matrix = KINDS[name]
    reading = parse_motifs(write(matrix))
    np.testing.assert_allclose(reading.motifs[0].probabilities, SMOOTH, atol=2e-3)
    assert reading.values == (kind,)
    assert reading.guesses.get("values") == (kind if kind in ("energies", "affinities") else None)


def test_centred_energies_are_known_by_their_lowest_letter_standing_out():
    energies = -np.log(COUNTS + 3)
    reading = parse_motifs(table(energies - energies.mean(axis=1, keepdims=True)))
    assert (reading.motifs[0].consensus, reading.values) == ("TGACTC", ("energies",))


def test_mismatch_energies_are_not_counts_though_their_totals_are_even():
    assert only(table(2 * (P < 0.5))).consensus == "TGACTC"


def test_sharp_counts_with_uneven_totals_and_a_zero_in_each_position_are_not_energies():
    counts = np.array([[0, 1, 2, 14], [2, 0, 30, 1], [9, 1, 0, 1], [0, 21, 2, 1], [1, 1, 0, 12]]) * 1.1
    assert parse_motifs(">m\n" + table(counts)).values == ("counts",)


def test_the_kind_can_be_chosen():
    text = table(KINDS["energies"][1].T, lettered("{} "))
    chosen, overruled = (parse_motifs(text, values=kind) for kind in ("energies", "counts"))
    assert (chosen.motifs[0].consensus, chosen.warnings, chosen.guesses) == ("TGACTC", (), {})
    np.testing.assert_allclose(overruled.motifs[0].counts, KINDS["energies"][1], rtol=1e-5)
    assert "negative" in str(refusal(table(CWM), values="counts"))


@pytest.mark.parametrize("text", [jaspar(), MEME_HEAD + meme_motif(), table(P.T)])
def test_a_choice_does_not_turn_plain_counts_or_probabilities_upside_down(text):
    reading = parse_motifs(text, values="energies")
    assert reading.motifs[0].consensus == "TGACTC"
    assert "not read as energies" in reading.warnings[0]


@pytest.mark.parametrize("sign", [1, -1])
def test_contributions_give_a_softmax_and_a_warning(sign):
    reading = parse_motifs(table(sign * CWM.T))
    odds = np.exp(4 * CWM / CWM.max())
    np.testing.assert_allclose(reading.motifs[0].probabilities, odds / odds.sum(axis=1)[:, None], atol=1e-4)
    assert reading.guesses["values"] == "contributions"
    assert "contribution scores" in reading.warnings[0]


def test_contributions_that_are_called_probabilities_are_read_only_when_asked():
    text = MEME_HEAD + meme_motif(matrix=CWM)
    assert "contribution scores" in str(refusal(text))
    assert only(text, values="contributions").consensus == "TGACTC"


def test_signed_numbers_with_no_direction_are_refused():
    noise = np.random.default_rng(0).normal(size=(30, 4))
    assert "“values”" in str(refusal("A C G T\n" + table(noise)))


@pytest.mark.parametrize("base", [2, np.e, 10])
@pytest.mark.parametrize(
    ("width", "background"),
    [(6, (0.3, 0.2, 0.15, 0.35)), (6, (0.1, 0.4, 0.4, 0.1)), (3, (0.33, 0.17, 0.17, 0.33))],
)
def test_log_odds_reveal_their_background(base, width, background):
    motif = only("A C G T\n" + table((np.log(SMOOTH[:width] / background) / np.log(base)).round(4)))
    np.testing.assert_allclose(motif.probabilities, SMOOTH[:width], atol=2e-3)
    assert motif.background == pytest.approx(background, abs=2e-3)


def test_rounding_is_not_taken_for_a_background():
    assert only(table(np.log2(SMOOTH * 4).round(1))).background is None


def test_one_site_is_believed_only_of_whole_probabilities_or_when_asked():
    text = MEME_HEAD + meme_motif(settings="nsites= 1")
    reading = parse_motifs(text, sites=30)
    assert (reading.motifs[0].sites, "nsites= 1" in reading.warnings[0]) == (30, True)
    assert only(text, literal=True).sites == 1
    assert only(MEME_HEAD + meme_motif(matrix=P > 0.5, settings="nsites= 1")).sites == 1


def test_a_position_of_zeros_is_flat_but_a_matrix_of_them_is_refused():
    motif = only(jaspar(counts=np.insert(COUNTS, 3, 0, axis=0)))
    assert (motif.counts[3].tolist(), motif.sites) == ([5] * 4, 20)
    assert "all zeros" in str(refusal(jaspar(counts=0 * COUNTS)))
    assert "Position 4" in str(refusal(jaspar(counts=np.insert(COUNTS, 3, 0, axis=0)), literal=True))


def test_log_odds_rounded_to_whole_numbers_reveal_no_background():
    for motif in Database.bundled("jaspar2026-vertebrates").motifs[::10]:
        weights = np.log2(
            4 * (motif.counts + 0.25) / (motif.counts + 0.25).sum(axis=1, keepdims=True)
        ).round()
        text = "A C G T\n" + "\n".join(" ".join(f"{x:.0f}" for x in row) for row in weights)
        assert parse_motifs(text).motifs[0].background is None
