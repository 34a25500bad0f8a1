"""Each rule and threshold of identification, at a case on either side of it."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from comparison import DNA, RNA, Database, Motif
from comparison.interpret.identity import identify, site_types
from comparison.interpret.identity.composites import _joint_fits, _Placed
from comparison.interpret.identity.model import balanced_by_family
from comparison.interpret.identity.repeats import Repeat, find_repeat
from comparison.interpret.identity.targets import Family, form_of, named_family
from tests.comparison.interpret.test_identity import nothing_installed, one, softened, typed
from tests.comparison.interpret.test_identity_organisms import run_of

__all__ = ["nothing_installed"]

ALU = "GCCTGTAATCCCAGCACTTTGGGAGG"


def repeat_in(text):
    found = find_repeat(typed(text))
    return found and (found.label, found.is_sure)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A" * 7, None),
        ("A" * 8, ("Poly-A/T tract", False)),
        ("A" * 10, ("Poly-A/T tract", True)),
        ("ACACACACA", None),
        ("ACACACACAC", ("(AC)n repeat", True)),
        ("CAGCAGCAGC", None),
        ("CAGCAGCAGCA", ("(AGC)n repeat", True)),
        ("GATAGATAGAT", None),
        ("GATAGATAGATA", ("(AGAT)n repeat", True)),
        ("AATGG" * 3, None),
        ("AATGG" * 4, ("(AATGG)n repeat", True)),
        ("AGGTCA" * 3, None),
        ("AGGTCA" * 4, ("(AAGGTC)n repeat", True)),
        ("TTAGGG" * 2, ("(TTAGGG)n repeat", True)),
        ("ACACACGCACACAC", ("(AC)n repeat", False)),
        ("ACACGCACACGCACACGCACAC", None),
        ("ACACACACACGGTTGTCG", None),
        ("Y" * 12, None),
        (ALU, ("Alu element", True)),
        (ALU[:11], ("Alu element", False)),
        (ALU[:9], None),
        (ALU[:8] + "G" + ALU[9:14] + "T" + ALU[15:20] + "A" + ALU[21:], ("Alu element", False)),
        (ALU[:12] + "ACGTACGGTCGATTACG", None),
    ],
)
def test_what_is_long_and_pure_enough_to_be_a_repeat(text, expected):
    assert repeat_in(text) == expected


@pytest.mark.parametrize(
    ("is_sure", "is_simple", "changes", "probability", "yields"),
    [
        (False, True, {}, 0.5, True),
        (False, False, {"members": ()}, 0.5, True),
        (False, True, {"is_named": False}, 0.99, False),
        (True, True, {}, 0.9, True),
        (True, True, {}, 0.89, False),
        (True, True, {"members": ()}, 0.99, False),
        (True, False, {}, 0.99, False),
    ],
)
def test_a_repeat_yields_to_named_sites_and_if_sure_only_to_a_very_likely_measured_one(
    is_sure, is_simple, changes, probability, yields
):
    site = SimpleNamespace(site_type=replace(site_types()["gcc-box"], **changes), probability=probability)
    assert Repeat("", "", 0, 12, is_sure, is_simple).yields_to([site]) == yields


def test_a_textbook_string_outranks_the_repeat_within_it():
    for text in ("TTTTTTTTTTNCAGG", "YYYYYYYYYYYYNCAG"):
        assert one(text).sites[0].site_type == "splice-acceptor"
        assert one(text).verdict == "known"


def test_a_factor_gains_from_its_relatives_but_each_binding_family_keeps_a_share():
    shares = {"A1": 0.3, "A2": 0.3, "B": 0.39, "C": 0.005, "D": 0.005}
    families = {gene: Family("class", gene[0]) for gene in shares}
    found = balanced_by_family(shares, families, binders=frozenset({"C"}))
    assert found["A1"] / found["B"] == pytest.approx(0.3 / 0.39 * (0.6 / 0.39) ** 0.5)
    assert found["C"] / found["B"] == pytest.approx(0.8 * 0.005**0.1)
    assert found["D"] < 0.001
    assert sum(found.values()) == pytest.approx(1)


def test_a_short_sharp_core_is_weighed_as_a_string():
    forms = [softened("NNTGACTCANN", 0.05), softened("TGACGTCA", 0.05), softened("TGACTCA", 0.4)]
    assert [form_of(each) for each in forms] == ["string", "matrix", "matrix"]


def test_a_plants_subgroup_is_not_its_family():
    assert named_family("MADS box factors", "Type II") == ("MADS box factors", "")
    assert named_family("Uncharacterized", "WRKY") == ("", "WRKY")


def test_grades_follow_the_confidence():
    random = np.random.default_rng(3)
    found = identify(
        softened("RTGACTCAY", noise, int(random.integers(99))) for noise in np.linspace(0.1, 0.8, 24)
    )
    found += [one("GGACA"), one("AATAAA")]
    bands = {"very likely": (0.9, 0.99), "likely": (0.7, 0.9), "possible": (0.5, 0.7), "unlikely": (0, 0.5)}
    graded = [each for each in found if each.grade]
    assert {each.grade for each in graded} >= {"very likely", "likely", "possible"}
    assert all(bands[each.grade][0] <= each.confidence <= bands[each.grade][1] for each in graded)


@pytest.mark.parametrize("organism", ["vertebrates", "plants", "bacteria"])
def test_odd_queries_and_databases_get_an_answer(organism):
    queries = [
        typed(text) for text in ("GATC", "ACG", "TGACTCA" + "N" * 40, "N" * 9 + "GGGACTTTCCA", "ACGGT" * 20)
    ]
    queries += [typed("UGCAUGCCGAUUAGC"), softened("TGACTCATTTGCATAT", 0.75)]
    rna = Motif.from_probabilities("rna", typed("UGCAUG").probabilities, RNA)
    tiny = Motif.from_probabilities("tiny", [[1, 0, 0, 0]], DNA)
    for database in (None, Database([rna]), Database([tiny])):
        for identity in identify(queries, database, organism=organism):
            assert all(0 <= site.start < site.stop and site.best.motif.width for site in identity.sites)


def test_a_long_repeat_outranks_an_element_that_lies_within_it():
    identity = one(softened("GAAGAAGAAGAAGA", 0.1), organism="plants")
    assert (identity.verdict, identity.label) == ("repeat", "(AAG)n repeat")
    assert identity.sites[0].label in identity.explanation


def test_no_name_stays_confident_in_a_run_of_another_organism():
    yy1, signal = typed("CGCCGCCATTTT"), typed("AATAAA")
    doubted, shared, *_ = identify([yy1, signal, *run_of("plants", 14)])
    assert (one(yy1).grade, doubted.label) == ("very likely", one(yy1).label)
    assert (doubted.confidence, doubted.sites[0].confidence, doubted.grade) == (0.5, 0.5, "possible")
    assert "plants" in doubted.caveat
    assert shared == one(signal)


def test_the_explanation_says_whether_one_factor_stands_out():
    assert "GAL4 fits by far the best" in one("CGGNNNNNNNNNNNCCG", organism="yeast").explanation
    assert "Several factors" in one("TGASTCA").explanation
    assert "factor" not in one("GCCACCATGG").explanation


def test_two_targets_may_share_a_third_of_their_length_but_not_most_of_it():
    def placed(*starts):
        units = np.zeros((len(starts), 12, 4))
        for unit, start in zip(units, starts, strict=True):
            unit[start : start + 6, 0] = 6**-0.5
        return _Placed(units, units, np.full(len(starts), 0.7), np.zeros(len(starts)))

    [fits] = _joint_fits(placed(0), placed(6, 4, 2))
    assert fits == pytest.approx([0.98, 0.98 / (1 + 1 / 3), 0])


def random_words(count, width):
    return np.eye(4)[np.random.default_rng(0).integers(4, size=(count, width))]


def named_count(matrices, organism):
    found = (one(Motif.from_probabilities("noise", each), organism=organism) for each in matrices)
    return sum(identity.verdict in ("known", "composite") for identity in found)


@pytest.mark.parametrize("organism", ["vertebrates", "plants"])
def test_pseudocounts_do_not_change_the_answer_for_a_string(organism):
    for word in (*random_words(4, 10), typed("CTGACGTCATT").probabilities):
        plain, soft = (one(Motif.from_probabilities("", word + n), organism=organism) for n in (0, 0.1))
        assert (soft.label, soft.confidence) == (plain.label, pytest.approx(plain.confidence))


@pytest.mark.parametrize("organism", ["vertebrates", "plants"])
def test_long_flat_flanks_do_not_turn_noise_into_a_site(organism):
    words = random_words(30, 10)
    short, long = (np.pad(words, ((0, 0), (n, n), (0, 0)), constant_values=0.25) for n in (3, 15))
    assert named_count(long, organism) == named_count(short, organism) <= 4


@pytest.mark.parametrize(
    ("text", "organism", "slug"),
    [
        ("CTATTTATAG", "vertebrates", "mef2"),
        ("CTATTTATAG", "insects", "fly-mef2"),
        ("CTATTTATAG", "fungi", "rlm1"),
        ("CTATAAATA", "plants", "tata-box"),
        ("GATGAGTCATG", "vertebrates", "ap-1"),
        ("TGCTGAGTCAT", "vertebrates", "are"),
    ],
)
def test_a_site_is_told_from_another_that_shares_most_of_its_letters(text, organism, slug):
    identity = one(text, organism=organism)
    assert (identity.verdict, identity.sites[0].site_type) == ("known", slug)


def test_an_unnamed_motif_is_pointed_to_a_convincing_match_that_is_only_a_little_better():
    identity = one("GTGGGCCCAC")
    assert (identity.verdict, identity.elsewhere.organism) == ("unknown", "plants")
    assert identity.elsewhere.sentence.startswith("More like TCP")
