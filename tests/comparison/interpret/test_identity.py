from dataclasses import replace

import numpy as np
import pytest

from comparison import DNA, PROTEIN, RNA, Database, LimitError, Motif, MotifError, OptionError, parse_motifs
from comparison.database import default_database
from comparison.interpret.identity import (
    estimate_seconds,
    identify,
    site_type_of,
    site_types,
)
from comparison.interpret.identity.targets import Profiles
from comparison.library import bundled_motifs

# Model-labelled. Many are not among the patterns in site_types.tsv.
TEXTBOOK = {
    "ap-1": "TGASTCA TGACTCA NNTGAGTCANN",
    "cre": "TGACGTCA",
    "e-box": "CACGTG GTCACGTGA",
    "e-box-cagctg": "CAGCTG",
    "e-box-cacctg": "CAGGTG",
    "tata-box": "TATAAA TATAAAA TATAWAWR",
    "gc-box": "GGGGCGGGG GGGCGG",
    "caccc-box": "CCACACCC",
    "carg-box": "CCWWWWWWGG",
    "cebp": "TTGCGCAA ATTGCGCAAT",
    "nf-kb": "GGGRNTTTCC GGGACTTTCC",
    "dr1": "AGGTCANAGGTCA",
    "dr3": "AGGTCANNNAGGTCA",
    "dr4": "AGGTCANNNNAGGTCA",
    "dr5": "AGGTCANNNNNAGGTCA",
    "ere": "GGTCANNNTGACC",
    "gre": "AGAACANNNTGTTCT",
    "ccaat-box": "CCAAT AGCCAATCAG",
    "gata": "AGATAA WGATAR",
    "octamer": "ATGCAAAT",
    "forkhead": "TRTTKRY GTAAACA",
    "ets": "CCGGAAGT GGAAGT",
    "pu-box": "AGAGGAAGTG",
    "gas": "TTCNNNGAA",
    "isre": "GAAANNGAAA AGTTTCNNTTTCC",
    "runx": "TGTGGT",
    "p53": "RRRCWWGYYYRRRCWWGYYY",
    "mef2": "CTAWWWWTAG",
    "tead": "CATTCC",
    "sox": "AACAAT AACAAAG",
    "tcf-lef": "CCTTTGATC",
    "hse": "NGAANNTTCNNGAAN",
    "are": "TGACNNNGC",
    "x-box": "GTTRCCATGGYAAC",
}


def typed(text, **options):
    return parse_motifs(text, **options).motifs[0]


def one(query, database=None, organism=None):
    [identity] = identify(typed(query) if isinstance(query, str) else query, database, organism=organism)
    return identity


def softened(text, noise=0.2, seed=0):
    letters = typed(text).probabilities
    random = np.random.default_rng(seed).dirichlet([2] * 4, size=len(letters))
    return Motif.from_probabilities("soft", (1 - noise) * letters + noise * random)


def joined(*parts):
    return Motif.from_probabilities("joined", np.concatenate([part.probabilities for part in parts]))


def jaspar(name, group):
    return next(motif for motif in bundled_motifs(f"jaspar2026-{group}") if motif.name == name)


@pytest.fixture(autouse=True)
def nothing_installed(tmp_path, monkeypatch):
    monkeypatch.setenv("MOTIFWEB_DATA_DIR", str(tmp_path))


@pytest.mark.parametrize("slug", TEXTBOOK)
def test_textbook_strings_get_their_names_on_either_strand(slug):
    for query in map(typed, TEXTBOOK[slug].split()):
        for identity in identify([query, query.reverse_complement()]):
            assert (identity.verdict, identity.label) == ("known", site_types()[slug].label), query
            assert identity.elsewhere is None


def test_a_factor_that_borrows_a_site_does_not_lead():
    for text, leaders in (
        ("TGASTCA", ("FOS", "JUN")),
        ("TGTGGTTT", ("RUNX",)),
        ("TGACGTCA", ("CREB", "ATF")),
    ):
        shares = [candidate.share for candidate in one(text).sites[0].candidates]
        assert one(text).factors.startswith(leaders)
        assert shares == sorted(shares, reverse=True)
        assert 0.8 < sum(shares) <= 1 + 1e-9


def test_a_databases_own_motif_is_named_for_its_own_factor_whatever_it_is_called():
    motifs = [motif for motif in default_database([DNA]).motifs[::100] if len(motif.genes) == 1]
    disguised = [Motif.from_probabilities("GATA1", motif.probabilities, name="GATA1") for motif in motifs]
    assert [i.sites[0].candidates[0].gene for i in identify(disguised)] == [m.genes[0] for m in motifs]


def test_a_core_in_sharp_noisy_flanks_is_usually_named():
    random = np.random.default_rng(0)
    words = ("{}{}RTGAGTCAY{}{}".format(*random.choice(list("ACGT"), 4)) for _ in range(20))
    counts = (np.round(10 * softened(word, 0.15, seed).probabilities) for seed, word in enumerate(words))
    found = identify(Motif.from_counts("few sites", each) for each in counts)
    assert sum(identity.label == "AP-1 site" for identity in found) >= 14


def test_octamer_and_sox_are_two_sites_with_one_name_on_both_strands():
    query = typed("ATTTGCATAACAATG")
    forward, reverse = identify([query, query.reverse_complement()])
    assert (forward.verdict, forward.label, reverse.label) == ("composite", *["Octamer + SOX site"] * 2)
    assert [(site.start, site.stop, site.candidates[0].gene) for site in forward.sites] == [
        (0, 9, "POU5F1"),
        (9, 15, "SOX2"),
    ]
    assert forward.factors.count(" + ") == 1


def test_each_part_of_a_composite_is_aligned_with_the_whole_query():
    known = default_database([DNA])
    query = joined(known["MA0139.2"], softened("NNN"), jaspar("TP53", "vertebrates").reverse_complement())
    identity = one(query)
    assert identity.label == "CTCF + p53 site"
    for site in identity.sites:
        best = site.candidates[0]
        target = best.motif.reverse_complement() if best.orientation == "-" else best.motif
        theirs = target.probabilities[site.start + best.offset : site.stop + best.offset]
        assert np.corrcoef(theirs.ravel(), query.probabilities[site.start : site.stop].ravel())[0, 1] > 0.95


def test_half_sites_at_a_spacing_that_no_database_holds_are_one_site():
    found = identify(map(typed, ["AGGTCANNNNNNNAGGTCA", "TGACCTNNNNNNNNAGGTCA", "AGGTCANNNNNNTGACCT"]))
    assert [(each.verdict, each.label) for each in found] == [
        ("known", f"{name} site") for name in ("DR7", "ER8", "IR6")
    ]


@pytest.mark.parametrize(
    ("texts", "label"),
    [
        ("AAAAAAAAAAAA TTTTTTTTTT", "Poly-A/T tract"),
        ("ACACACACACAC CACACACACACAC TGTGTGTGTGTG", "(AC)n repeat"),
        ("GGAAGGAAGGAAGGAA CTTCCTTCCTTCCT", "(AAGG)n repeat"),
        ("TTAGGGTTAGGGTTAGGG CCCTAACCCTAACCCTAACCCTAACCCTAA", "(TTAGGG)n repeat"),
        ("GCCTGTAATCCCAGCACTTT TCACTGCAACCTCCGCCTCC", "Alu element"),
        ("AGATCGGAAGAGCACACG", "Sequencing adapter"),
    ],
)
def test_a_repeat_has_one_name_whatever_its_strand_phase_and_noise(texts, label):
    for text in texts.split():
        for identity in identify([typed(text), softened(text)]):
            assert (identity.verdict, identity.label, identity.confidence) == ("repeat", label, None), text


def test_a_repeats_span_leaves_out_its_flanks():
    assert one("NNNACACACACACACNN").span == (3, 15)


@pytest.mark.slow
def test_random_words_are_seldom_named_or_split():
    random = np.random.default_rng(7)
    words = [Motif.from_counts("w", np.eye(4)[random.integers(4, size=size)]) for size in [10, 14, 20] * 30]
    found = identify(words)
    assert sum(identity.verdict != "unknown" for identity in found) <= 0.05 * len(words)
    assert all(identity.confidence < 0.5 for identity in found if identity.verdict == "unknown")


def test_a_flat_motif_is_uninformative():
    identity = one(softened("TGACTCATGACGTCA", noise=0.9))
    assert (identity.verdict, identity.factors, identity.confidence) == ("uninformative", "", None)


@pytest.mark.parametrize(("name", "group"), [("Dref", "insects"), ("ABI5", "plants")])
def test_another_kingdoms_motif_points_to_its_database(name, group):
    identity = one(jaspar(name, group))
    assert (identity.verdict, identity.elsewhere.database) == ("unknown", f"jaspar2026-{group}")
    assert identity.elsewhere.sentence.startswith(f"Nearly identical to {name}, in JASPAR")
    there = one(jaspar(name, group), Database.bundled(f"jaspar2026-{group}"))
    assert (there.verdict, there.sites[0].candidates[0].gene, there.elsewhere) == ("known", name, None)
    assert (identity.elsewhere.organism, there.grade, there.caveat) == (group, "very likely", "")
    assert there.confidence > 0.9


def test_a_vertebrate_site_searched_among_fungi_points_back():
    pointer = one(default_database([DNA])["MA0139.2"], Database.bundled("jaspar2026-fungi")).elsewhere
    assert (pointer.database, pointer.motif_name) == ("jaspar2026-vertebrates", "CTCF")


def test_copies_of_the_bundled_motifs_give_the_same_answer():
    copies = Database([replace(motif, database="chosen") for motif in default_database([DNA])])
    ours, theirs = one("GGGRNTTTCC", copies), one("GGGRNTTTCC")
    assert (ours.label, ours.confidence, ours.factors) == (theirs.label, theirs.confidence, theirs.factors)


def test_ones_own_targets_get_a_grade_and_a_textbook_name_where_one_fits():
    texts = {"a+b,c": "ATGACTCAT", "novel": "GCTAGTCCGATTAGC", "flat": "NNN"}
    own = Database([replace(softened(text, 0.1), id=id) for id, text in texts.items()])
    familiar, novel = identify([typed("TGACTCA"), typed(texts["novel"])], own)
    assert (familiar.label, familiar.factors, familiar.confidence) == ("AP-1 site", "a&b;c", None)
    assert (novel.label, novel.grade) == ("novel site", "likely")


def test_rna_is_never_given_a_dna_binding_factor():
    identity = one(typed("UGACUCA"), default_database([DNA]))
    assert identity.verdict == "unknown"
    assert {"FOS", "JUN"}.isdisjoint(identity.sites[0].genes)
    assert "motifweb databases add attract" in identity.explanation
    assert "motifweb databases add kinases" in one("RRxS").explanation


def test_rna_meets_the_bundled_seeds_on_one_strand():
    site = typed("CUACCUCA")
    assert one(site).label == "let-7a-5p seed match"
    assert "let-7a-5p" not in one(site.reverse_complement()).factors


def test_proteins_that_bind_rna_are_named_by_family_and_kept_apart_from_seeds():
    proteins = [
        replace(typed(text), id=gene, genes=(gene,))
        for gene, text in (("RBFOX2", "UGCAUG"), ("PUM1", "UGUAHAUA"))
    ]
    database = Database([*proteins, *bundled_motifs("mirbase22-human")])
    found = identify([typed("UGCAUG"), typed("UGUANAUA")], database)
    assert [(i.label.split(" (")[0], i.sites[0].genes[0], i.confidence) for i in found] == [
        ("RBFOX site", "RBFOX2", None),
        ("Pumilio site", "PUM1", None),
    ]
    assert database.alphabet == RNA


@pytest.mark.slow
def test_a_kinases_substrate_is_named_by_its_class():
    def kinase(gene, text):
        letters = typed(text, alphabet="protein").probabilities
        return Motif.from_probabilities(gene, 0.6 * letters + 0.02, PROTEIN, genes=(gene,))

    kinases = Database([kinase("PRKACA", "xxRRxSxx"), kinase("CDK2", "xxxxxSPxK")])
    assert one("RRxS", kinases).label == "Basophilic kinase site"
    assert one(typed("KDEL", alphabet="protein"), kinases).verdict == "unknown"


def test_threads_change_nothing():
    queries = default_database([DNA]).motifs[:12]
    assert identify(queries, threads=3) == identify(queries)


def test_bad_arguments_are_refused_by_name():
    with pytest.raises(OptionError, match="threads"):
        identify([], threads=0)
    with pytest.raises(MotifError, match="must be a Motif"):
        identify(["TGACTCA"])
    with pytest.raises(TypeError, match="must be a Database"):
        identify([], "hocomoco14-core")
    with pytest.raises(LimitError):
        identify(Motif.from_counts("wide", [[9, 1, 0, 0]] * 101))


def test_the_estimate_grows_with_the_queries_and_their_width():
    short, long = typed("TGACTCA"), typed("TGACTCA" * 5)
    assert estimate_seconds([]) == 0 < estimate_seconds(short) < estimate_seconds(long)
    assert estimate_seconds([short] * 10) == pytest.approx(10 * estimate_seconds(short))


def test_every_core_motif_has_one_site_type_and_a_namesake_has_none():
    members = [id for kind in site_types().values() for id in kind.members]
    assert len(members) == len(set(members))
    assert all(map(site_type_of, Database.bundled("jaspar2026-core", "hocomoco14-core")))
    assert site_type_of(replace(typed("ACGTACGT"), id="MA0139.2")) is None


def test_the_kernel_agrees_with_sliding_one_matrix_along_the_other():
    random = np.random.default_rng(0)
    query, *targets = (Motif.from_counts("m", random.dirichlet([0.3] * 4, size=w)) for w in (14, 5, 9, 20))
    query = joined(targets[1], query.columns(0, 5))
    vector = query.probabilities - 0.25

    def cosine(target):
        strands = (each.probabilities - 0.25 for each in (target, target.reverse_complement()))
        sums = [sum(np.correlate(t[:, k], vector[:, k], "full") for k in range(4))[3:-3] for t in strands]
        return np.max(sums) / np.linalg.norm(target.probabilities - 0.25) / np.linalg.norm(vector)

    found = Profiles(targets).place(query.probabilities, 2).cosine
    assert found == pytest.approx([cosine(target) for target in targets], abs=1e-5)
