from dataclasses import replace

import numpy as np
import pytest

from comparison import DNA, Database, Discovery, Motif, OptionError, report_run
from comparison.database import default_database
from comparison.interpret.identity import (
    identify,
    is_of_site_type,
    model,
    organism_of_targets,
    other_organism,
)
from comparison.interpret.identity.model import predict_site, roughness
from comparison.interpret.identity.repeats import find_repeat
from comparison.interpret.identity.targets import targets_for
from comparison.library import bundled_motifs
from comparison.library.organisms import organism_named
from tests.comparison.interpret.test_identity import jaspar, nothing_installed, one, softened, typed

__all__ = ["nothing_installed"]


def slug(identity):
    return identity.sites[0].site_type


def resampled(motif, seed=0):
    random = np.random.default_rng(seed)
    return Motif.from_counts("sites", [random.multinomial(60, column) for column in motif.probabilities])


def run_of(group, count):
    motifs = bundled_motifs(f"jaspar2026-{group}")
    return [resampled(motif) for motif in motifs[:: len(motifs) // count]]


@pytest.mark.parametrize(
    ("organism", "text", "words"),
    [
        ("human", "TGACTCA", "AP-1"),
        ("yeast", "TGACTCA", "Gcn4"),
        ("yeast", "CGGAGGACTGTCCTCCG", "Gal4"),
        ("arabidopsis", "GCCACGTGGC", "G-box"),
        ("fly", "GGTCACACT", "M1BP"),
        ("E. coli", "AAGGAGGT", "Shine-Dalgarno"),
    ],
)
def test_a_site_gets_the_name_that_its_organism_uses(organism, text, words):
    for identity in identify([typed(text), softened(text, 0.1)], organism=organism):
        assert identity.verdict == "known"
        assert words in identity.label


def test_the_organism_is_inferred_from_the_databases():
    names = [organism_of_targets(Database.bundled(f"jaspar2026-{each}")).name for each in ("fungi", "core")]
    assert [*names, organism_of_targets(Database([typed("ACGTAC")])).name] == [
        "fungi",
        "vertebrates",
        "vertebrates",
    ]
    assert one("GCCACGTGGC", Database.bundled("jaspar2026-plants")).label == "G-box"
    with pytest.raises(OptionError, match="not an organism"):
        identify([], organism="martian")


def test_confidence_is_a_number_only_where_it_was_calibrated():
    worm = one("TGATAAG", organism="worm")
    assert (worm.confidence, worm.grade) == (None, "likely")
    assert "nematodes" in worm.caveat
    assert one("TTGACC", organism="plants").confidence > 0.8
    few = Database(bundled_motifs("jaspar2026-plants")[::8])
    assert one("TTGACC", few).confidence is None


def test_a_plant_motif_is_not_given_a_confident_vertebrate_name():
    identity = one("GCCACGTGGC")
    assert (identity.verdict, identity.elsewhere.organism) == ("unknown", "plants")
    assert identity.elsewhere.sentence == "Nearly identical to the G-box of plants."
    assert "may be new" not in identity.explanation


def test_a_short_word_within_a_named_site_is_not_another_organisms():
    identity = one(softened("GATAAG", 0.05))
    assert (slug(identity), identity.verdict, identity.elsewhere) == ("gata", "known", None)


def test_a_sharp_core_lists_the_best_known_factors_as_its_string_does():
    assert one(softened("CACGTG", 0.02)).sites[0].genes[0] == one("CACGTG").sites[0].genes[0] == "MYC"


@pytest.mark.parametrize("group", ["vertebrates", "plants", "fungi"])
def test_a_run_shows_its_organism(group):
    run = run_of(group, 14)
    assert other_organism(run, group) is None
    assert other_organism(run, "insects").name == group
    assert other_organism(run[:2], "insects") is None


def test_copies_of_one_motif_and_noise_show_no_organism():
    assert other_organism([resampled(jaspar("TCP20", "plants"), seed) for seed in range(12)]) is None
    random = np.random.default_rng(0)
    assert other_organism(Motif.from_counts("n", random.dirichlet([0.3] * 4, 12)) for _ in range(40)) is None


def test_a_worms_run_is_not_sent_to_other_animals():
    assert other_organism(run_of("vertebrates", 14), "worm") is None
    assert other_organism(run_of("plants", 14), "worm").name == "plants"


def test_a_plainly_vertebrate_run_gets_no_pointer_to_plants():
    stray = typed("GCCACGTGGC")
    assert identify([stray, *run_of("vertebrates", 14)])[0] == replace(one(stray), elsewhere=None)
    assert identify([stray, *run_of("plants", 14)])[0].elsewhere


def test_an_element_has_no_factors_and_mentions_the_site_that_shares_its_letters():
    signal, hox = identify([typed("AATAAA"), typed("CCAATAAAA")])
    assert (signal.verdict, signal.label, signal.factors) == ("known", "Poly(A) signal", "")
    assert (signal.sites[0].best.motif.consensus, signal.sites[0].best.offset) == ("AATAAA", 0)
    assert "simulated" in signal.caveat
    assert hox.label in signal.explanation
    assert signal.label in hox.explanation
    assert "also" not in one("TGACTCA").explanation


def test_an_element_is_found_in_a_noisy_matrix_and_less_surely_on_the_wrong_strand():
    donor = softened("NNCAGGTAAGTNN", 0.15)
    forward, reverse = identify([donor, donor.reverse_complement()])
    assert slug(forward) == slug(reverse) == "splice-donor"
    assert forward.confidence > reverse.confidence
    assert ("reverse complement" in forward.explanation, "reverse complement" in reverse.explanation) == (
        False,
        True,
    )


def test_a_vague_pattern_counts_only_where_it_is_spelt():
    spelt = one("CANNTG")
    assert (slug(spelt), spelt.confidence >= 0.7) == ("e-box-any", True)
    assert slug(one(softened("CANNTG", 0.3))) != "e-box-any"


def test_a_word_that_a_pattern_allows_is_possibly_that_site():
    assert (slug(one("GGACA")), one("GGACA").grade) == ("m6a", "possible")
    assert one("TGTCC").verdict == "unknown"
    flanked = one("GUGCAUG").sites[0]
    assert (flanked.site_type, flanked.start, flanked.stop) == ("rbfox", 1, 7)
    assert slug(one("AAUAAAG")) == "poly-a-signal"
    assert one("AAUAAAG").verdict == "known"


def test_an_unknown_bacterial_motif_is_told_what_to_install():
    assert "databases add bacteria" in one("GCTAGTCCGATTAGC", organism="bacteria").explanation
    assert "databases add" not in one("GCTAGTCCGATTAGC").explanation


def test_an_assays_bias_is_a_repeat():
    identity = one(softened("GCACAGTACAGAGCTG", 0.4))
    assert (identity.verdict, identity.label, identity.sites) == ("repeat", "Tn5 insertion bias", ())


def test_a_repeat_that_is_an_organisms_own_site_gets_that_name():
    assert slug(one("CCGCCGCCGCCGCC", organism="plants")) == "gcc-box"
    assert one("CCGCCGCCGCCGCC").verdict == one("AAAAAAAAAAAA", organism="plants").verdict == "repeat"


@pytest.mark.parametrize(("id", "site_type"), [("MA1274.1", "dof"), ("MA1404.1", "bpc")])
def test_a_measured_site_that_is_mostly_a_repeat_is_neither_a_repeat_nor_two_sites(id, site_type):
    known = default_database([DNA], "plants")
    assert find_repeat(known[id]).is_sure
    [identity] = identify(known[id], Database(motif for motif in known if motif.id != id), organism="plants")
    assert (identity.verdict, slug(identity)) == ("known", site_type)


@pytest.mark.parametrize("units", [6, 9, 12])
def test_a_run_of_ga_is_the_gaga_site_in_a_fly(units):
    identity = one(softened("GA" * units, 0.2), organism="fly")
    assert (identity.verdict, slug(identity)) == ("known", "gaga")


@pytest.mark.parametrize("organism", ["plants", "insects", "nematodes"])
def test_a_tata_box_matrix_is_named_where_the_databases_have_no_motif_of_it(organism):
    identity = one(softened("SSTATAAAAGS", 0.25), organism=organism)
    assert (identity.verdict, identity.label) == ("known", "TATA box")


@pytest.mark.parametrize(("organism", "least"), [("fungi", 0.7), ("plants", 0.5)])
def test_a_fungal_site_needs_more_confidence_to_be_named(organism, least):
    targets = targets_for(DNA, default_database([DNA], organism), organism_named(organism))
    found = predict_site(softened("TGACTCAT", 0.3), targets)
    assert [found.with_probability(each).is_accepted for each in (least - 0.01, least)] == [False, True]


def test_a_fungal_motif_that_just_falls_short_is_not_called_new(monkeypatch):
    monkeypatch.setattr(model, "logistic", lambda *_: 0.6)
    found = replace(softened("ACACCCATACATTT", 0.4), discovery=Discovery(finder="homer", log10_p_value=-200))
    [identity] = identify(found, organism="yeast")
    assert (identity.verdict, identity.grade) == ("unknown", "possible")
    assert identity.explanation.startswith("The nearest is Rap1 site")
    assert "new" not in identity.explanation + report_run([found], organism="yeast").headline
    monkeypatch.setattr(model, "logistic", lambda *_: 0.4)
    assert "may be new" in report_run([found], organism="yeast").headline


def test_human_micrornas_are_not_another_organisms_answer():
    assert "let-7" not in one("CUACCUCA", organism="plants").factors


def test_tomtoms_evidence_names_a_long_weak_matrix():
    gal4 = jaspar("GAL4", "fungi").probabilities
    noise = np.random.default_rng(1).dirichlet([1] * 4, size=len(gal4))
    identity = one(Motif.from_probabilities("weak", 0.65 * gal4 + 0.35 * noise), organism="yeast")
    assert (identity.verdict, identity.sites[0].genes[0]) == ("known", "GAL4")


def test_a_site_keeps_all_its_factors_and_names_their_family_if_none_stands_out():
    site = one(softened("NYAATTRN", 0.3)).sites[0]
    assert len(site.candidates) == 10
    assert len(set(site.genes)) == len(site.genes) > 100
    assert "Homeo" in site.family
    assert one("CCASYAGRKGGCRS").sites[0].family == ""


def test_arabidopsis_genes_come_before_others_that_fit_alike():
    site = one("GGNCCCAC", organism="plants").sites[0]
    is_arabidopsis = [each.motif.species == "Arabidopsis thaliana" for each in site.candidates]
    assert sum(is_arabidopsis) >= 9


def test_a_plant_gene_does_not_gain_from_the_papers_on_its_human_namesake():
    assert one("GGNCCCAC", organism="plants").sites[0].genes[0] != "TCP1"


def test_a_nearest_site_that_is_far_is_not_named():
    far, near = one("GCTAGTCCGATTAGCTTGAC"), one(softened("TGTGAGTCCC", 0.3))
    assert (far.verdict, far.sites[0].is_near, "nearest" in far.explanation) == ("unknown", False, False)
    assert near.sites[0].is_near


def test_a_match_is_of_the_site_type_by_its_type_its_parts_or_its_factor():
    identity = one("CCGGAAGT")
    names = ("ELK1", "ETV2::FOXI1", "CTCF")
    assert [is_of_site_type(jaspar(name, "vertebrates"), identity) for name in names] == [True, True, False]
    own = [replace(softened(text), id=text) for text in ("GCTAGTCCGATTAGC", "TTTTCCCCGGGG")]
    novel = one("GCTAGTCCGATTAGC", Database(own))
    assert [is_of_site_type(motif, novel) for motif in own] == [True, False]


def test_a_dimer_of_the_databases_is_a_composite_led_by_its_own_factors():
    identity = one(jaspar("ETV2::FOXI1", "vertebrates"))
    assert {site.site_type for site in identity.sites} == {"ets", "forkhead"}
    assert identity.confidence > 0.9


def test_sites_that_share_columns_are_a_composite():
    # TGTTTAC and ACATTCC share two letters.
    assert [site.site_type for site in one(softened("TGTTTACATTCCA", 0.15)).sites] == ["forkhead", "tead"]


def test_one_site_twice_is_a_composite():
    assert one("ATGACTCATNNATGACTCAT").label == "AP-1 site, twice"


def test_a_plants_composite_needs_two_convincing_sites():
    assert slug(one("CGCCGCCATTTT", organism="plants")) == "gcc-box"
    assert one("GCCACGTGGCNNNCGTTGACTTT", organism="plants").label == "G-box + W-box"


def test_single_sites_are_seldom_split():
    singles = [resampled(motif) for motif in default_database([DNA]).motifs[::40] if len(motif.genes) == 1]
    assert sum(each.verdict == "composite" for each in identify(singles)) <= 2


def test_roughness_rises_when_informative_columns_lie_apart_and_ignores_flanks_and_strand():
    together = roughness(typed("GATAAR"))
    assert roughness(typed("NNGATAARNNN")) == pytest.approx(together, abs=0.01)
    assert roughness(typed("YTTATC")) == pytest.approx(together)
    assert roughness(typed("GNANTNANANR")) > 4 * together
