from dataclasses import replace

import numpy as np
import pytest

from comparison import RNA, Database, Discovery, Motif, RunReport, identify, parse_motifs, report_run
from comparison.interpret.fragments import Parents, placed_along, placed_in_frame
from comparison.interpret.merges import with_faithful_merges
from comparison.interpret.reporting import cluster_name, group_run, methods_of, run_methods
from comparison.interpret.run import sort_warnings
from comparison.interpret.statuses import Assessment, assess
from comparison.interpret.strength import finder_figures, strongest_first, unmatched_weakness, weakness

CTCF, CTCF_PIECE, AP1, TEAD = "CCACCAGGGGGC", "TGCTGCCCCC", "GATGAGTCAT", "CCACATTCCA"
NEW, OTHER_NEW = "ACGTAGCTAGGA", "GCTTAGTCGAAC"


def found(word, log_p=-100, run="", share=0.2, finder="HOMER", **figures):
    """A motif as a finder reports it, with its word as its id."""
    columns = [[0.91 if letter == each else 0.03 for each in "ACGT"] for letter in word]
    said = Discovery(finder, **{"log10_p_value": log_p, "sites": 400, "target_share": share} | figures)
    return Motif.from_probabilities(word, columns, discovery=said, run=run)


def blurred(motif, share):
    return replace(motif, probabilities=(1 - share) * motif.probabilities + share / 4)


def statuses(*motifs):
    identities = identify(motifs)
    return [each.status for each in assess(motifs, identities, group_run(motifs, identities))]


def report_on(*motifs):
    identities = identify(motifs)
    return RunReport.of(motifs, identities, [None] * len(motifs), group_run(motifs, identities))


def test_shifted_pieces_fold_under_the_site_and_keep_their_verdicts():
    motifs = [found("AGGTGGCAGC", -80), found(CTCF, -300), found(CTCF_PIECE, -80)]
    report = report_run(motifs)
    assert report.headline == "3 motifs, 1 finding: 1 known site"
    assert report.account == "Of the motifs, 1 shows the finding and 2 are fragments of stronger sites."
    assert [(row["status"], row["parent_id"], row["finding"]) for row in report.rows()] == [
        ("fragment", CTCF, 1),
        ("known", None, 1),
        ("fragment", CTCF, 1),
    ]
    assert [each.identity.label for each in report.motifs] == [each.label for each in identify(motifs)]
    # AGG.GG and, on the other strand, GGGGG lie on the same letters of CCACCAGGGGGC.
    assert [report.motifs[i].assessment.parent.placement for i in (0, 2)] == [(5, "+"), (6, "-")]


def test_a_piece_of_the_known_site_is_a_fragment_though_it_misses_its_parent():
    rest = Database.bundled("jaspar2026-vertebrates")["MA0138.3"]
    halves = [
        replace(rest.columns(*span), discovery=found("A", p).discovery)
        for span, p in (((0, 11), -300), ((11, 20), -90))
    ]
    assert statuses(*halves) == ["known", "fragment"]


def test_a_fragment_of_a_fragment_belongs_to_the_first_motif():
    word = NEW + "TCGATTCG"
    report = report_on(found(word[:12], -300), found(word[4:16], -200), found(word[8:], -100))
    assert [each.status for each in report.motifs] == ["new", "fragment", "fragment"]
    assert report.motifs[2].assessment.parent == (0, (8, "+"))


def test_a_short_overlap_makes_no_fragment():
    assert statuses(found(NEW, -300), found(NEW[-4:] + "TCGATTCG")) == ["new", "new"]


def test_a_long_motif_is_no_fragment_of_a_short_one_that_it_holds():
    assert statuses(found(NEW[:8], -300), found("TCGATTCGCA" + NEW[:8] + "CTTAGTCGAA"))[1] != "fragment"


def test_a_fragment_belongs_to_its_own_run():
    assert statuses(found(NEW, -300, "a"), found(NEW[2:], -90, "b"), found(NEW[1:], -80, "a")) == [
        *("new", "new", "fragment")
    ]


def test_files_of_one_motif_each_are_one_run():
    report = report_on(found(NEW, -300, "a"), found(NEW[2:], -90, "b"), found(AP1, -80, "c"))
    assert (report.runs, report.presence, report.motifs[1].status) == (("",), {}, "fragment")


def test_one_strand_finds_no_fragment_on_the_other():
    motifs = [found(NEW, -300), found(NEW[2:]).reverse_complement()]
    identities = identify(motifs)
    assessed = assess(motifs, identities, group_run(motifs, identities, False), both_strands=False)
    assert assessed[1].status != "fragment"


def test_a_surely_identified_site_is_not_hidden_under_a_composite():
    assert statuses(found("ATTTGCATAACAATG", -300), found("TATGCAAAT")) == ["known", "known"]


def test_a_whole_copy_of_a_known_site_is_known():
    report = report_on(found(AP1, -50), found("G" + AP1, -300))
    assert [each.status for each in report.motifs] == ["known", "known"]
    assert [site.lead.number for site in report.sites] == [2]


def test_known_motifs_that_no_finder_cut_out_are_no_fragments():
    whole, piece = found(CTCF + "GCTA", -300), found("AGGGGGCGCT")
    assert statuses(whole, piece) == ["known", "fragment"]
    assert statuses(*(replace(each, discovery=None) for each in (whole, piece))) == ["known", "known"]
    tested = (replace(each, discovery=replace(each.discovery, is_enrichment=True)) for each in (whole, piece))
    assert statuses(*tested) == ["known", "known"]


@pytest.mark.parametrize(
    ("motif", "status"),
    [
        (found(NEW, -25), "new"),
        (found(NEW, -23), "weak"),
        (found(NEW, -300, share=0.009), "weak"),
        (blurred(found(NEW[:8]), 0.3), "weak"),
        (blurred(found(NEW), 0.3), "new"),
        (found(NEW, None), "unmatched"),
        (found(NEW, is_enrichment=True), "unmatched"),
        (found(AP1, -13), "known"),
        (found(AP1, -11), "weak"),
        (found(AP1, -47, share=0.009), "weak"),
        (found(AP1, -49, share=0.009), "known"),
        (found(AP1, -13, share=0.011), "known"),
        (found(AP1, finder="MEME", log10_e_value=-20, sites=9), "weak"),
        (found(AP1, finder="MEME", log10_e_value=-1.4, sites=10), "known"),
        (found(AP1, finder="STREME", log10_e_value=-1.2), "weak"),
        (found(AP1, -3, share=0.001, is_enrichment=True, log10_q_value=-2), "known"),
        (found(AP1, -3, is_enrichment=True, log10_q_value=-1), "weak"),
        (found(AP1, is_enrichment=True, is_depleted=True), "weak"),
        (found("ACACACACACACAC", -3), "artefact"),
        (found("TATCGATA"), "elsewhere"),
    ],
)
def test_the_status_of_a_motif_alone(motif, status):
    assert statuses(motif) == [status]
    if status == "weak":
        assert report_on(motif).motifs[0].warnings[0] == (weakness(motif) or unmatched_weakness(motif))


def test_a_weak_motif_is_neither_a_parent_nor_a_fragment():
    assert statuses(found(NEW, -300, sites=5), found(NEW[2:], -90), found(NEW[1:], -5)) == [
        "weak",
        "new",
        "weak",
    ]


def test_a_motif_is_not_new_if_its_look_alike_was_recognised():
    motifs = [found(AP1, -300), found(AP1 + "G")]
    identities = identify([found(NEW), found(AP1)])
    report = RunReport.of(motifs, identities, [None, None], group_run(motifs, identities))
    assert [each.status for each in report.motifs] == ["unmatched", "known"]
    [site] = report.sites
    assert (site.label, site.lead.number, site.strongest.number) == (identities[1].label, 2, 1)


def test_findings_come_strongest_first_and_the_counts_add_up():
    report = report_on(
        *(found(TEAD, -40), found("ACACACACACACAC", -500), found(NEW, -60), found(OTHER_NEW, -9)),
        *(found(AP1, -245), found("G" + AP1, -5), found("CGCATGCGCA", -1)),
    )
    assert [(site.number, site.standing, len(site.motifs)) for site in report.sites] == [
        *((1, "known", 2), (2, "new", 1), (3, "known", 1))
    ]
    assert [row.standing for row in report.set_aside] == ["repeat", "noise", "noise"]
    assert report.findings == [("known", "2 known sites"), ("new", "1 that may be new")]
    assert [(key, size) for key, size, _ in report.motif_counts] == [
        ("counted", 3),
        ("artefact", 1),
        ("weak", 3),
    ]
    assert [row["finding"] for row in report.rows()] == [3, None, 2, None, 1, 1, None]
    assert [row["finder_p_value"] for row in report.site_rows()] == ["1e-245", "1e-60", "1e-40"]


def test_a_run_of_noise_has_no_findings_and_points_nowhere():
    report = report_on(found("TATCGATA", -2))
    assert (report.headline, report.site_rows(), report.better_databases) == ("1 motif, no findings", [], {})


def test_groups_of_one_site_type_are_one_finding():
    motifs = [found(AP1, -300), found("G" + AP1, -200)]
    identities = identify(motifs)
    apart = [*group_run(motifs[:1], identities[:1])] * 2
    apart[1] = replace(apart[1], members=(1,), centre=1)
    [site] = RunReport.of(motifs, identities, [None, None], apart).sites
    assert len(site.motifs) == 2


def test_the_table_of_runs_tells_found_from_weak_and_absent():
    report = report_on(
        *(found(AP1, -200, "a"), found(TEAD, -50, "a"), found(CTCF, -40, "a")),
        *(found(TEAD + "G", -20, "b"), found(AP1 + "G", -3, "b")),
    )
    assert report.headline == "5 motifs in 2 runs, 3 findings: 3 known sites"
    assert [
        (row["sharing"], row["runs"], row["a: presence"], row["b: presence"]) for row in report.run_rows()
    ] == [
        ("specific", "a", "found", "weak"),
        ("shared", "a; b", "found", "found"),
        ("specific", "a", "found", "absent"),
    ]
    assert [[each.strength for each in cells] for cells in report.presence.values()] == [
        [1, 0],
        [0.25, 1],
        [0.2, 0],
    ]
    assert [row["runs"] for row in report.site_rows()] == ["a", "a; b", "a"]


def test_a_finding_gives_tomtom_s_e_value_for_the_motif_that_it_draws():
    from comparison import search

    motif, database = found(AP1), Database.bundled("jaspar2026-vertebrates")
    [row] = report_run(motif, database).site_rows()
    [result] = search([motif], database, threshold=10, threshold_type="evalue", min_overlap=5)
    assert (
        row["known_e_value"] == {match.target.id: match.e_value for match in result.matches}[row["known_id"]]
    )


def test_without_significance_motifs_rank_by_sites_and_then_by_place_in_their_run():
    plain = [replace(found(AP1), discovery=None, run=run) for run in "aab"]
    assert strongest_first([*plain, found(AP1, None, sites=50), found(AP1, None, sites=90)]) == [
        4,
        3,
        0,
        2,
        1,
    ]


def test_an_enrichment_table_s_figures_include_q():
    assert finder_figures(found(AP1, -9, log10_q_value=-4))[:2] == ["P = 1e-9", "q = 1e-4"]


@pytest.mark.parametrize(
    ("failures", "consensus"), [(0, "GGG" + AP1 + "TTT"), (1, "GGG" + AP1), (2, "GGG" + AP1)]
)
@pytest.mark.parametrize("fault", [{"label": "Another site"}, {"confidence": 0.6}])
def test_a_merged_motif_that_loses_its_identity_is_cut_back(failures, consensus, fault):
    motifs = [found("GGG" + AP1, -300), found(AP1 + "TTT").reverse_complement()]
    identities = [identify(found(AP1))[0]] * 2
    [group] = RunReport.of(motifs, identities, [None, None], group_run(motifs, identities)).groups
    answers = iter([replace(group.identity, **fault)] * failures + [group.identity] * 2)
    [mended] = with_faithful_merges([group], lambda merged: [next(answers) for _ in merged])
    assert mended.merged.consensus == consensus
    assert mended.placements == ((0, "+"), (3, "-"))
    assert (mended.merged.sites, mended.merged.discovery) == (
        20 if failures == 2 else 800,
        motifs[0].discovery,
    )


@pytest.mark.slow
def test_every_merged_motif_is_identified_as_its_group_is():
    from validation.runs import runs

    report = report_run(next(runs(1, seed=3)).motifs[:21])
    assert [each.label for each in identify(report.merged())] == [g.identity.label for g in report.groups]


@pytest.mark.parametrize("inner", [(2, "+"), (-3, "-")])
@pytest.mark.parametrize("outer", [(4, "+"), (-1, "-")])
def test_placements_compose_and_come_apart_again(inner, outer):
    assert placed_along(placed_in_frame(inner, 6, outer, 11), 6, outer, 11) == inner


def test_a_warning_goes_only_to_the_motifs_that_it_quotes():
    general, quoting = sort_warnings(
        ["“a” and “b” differ.", "“lost” was skipped.", "Few targets."], {"a", "b", "c"}
    )
    assert general == ["“lost” was skipped.", "Few targets."]
    assert quoting == {"a": ["“a” and “b” differ."], "b": ["“a” and “b” differ."]}
    flat = [Motif.from_probabilities(id, np.full((8, 4), 0.25)) for id in "xy"]
    report = report_run([*flat, *parse_motifs("TGASTCA").motifs], warnings=["“x” and “y” are nearly flat"])
    assert [[each[:7] for each in motif.warnings] for motif in report.motifs] == [
        ["“x” is "],
        ["“y” is "],
        [],
    ]


def parent_of(motif, parent, identity):
    parents = Parents({0: (parent, identity)}, both_strands=True)
    parents.admit(0, with_known=True)
    return parents.find(motif)


@pytest.mark.parametrize(("word", "expected"), [("ACGTCGCTAG", (0, (0, "+"))), ("ACATCGCTAG", None)])
def test_a_fragment_of_ten_letters_may_differ_in_one_but_not_in_two(word, expected):
    assert parent_of(found(word), found(NEW), identify(found(NEW))[0]) == expected


def test_rna_has_no_fragment_on_its_other_strand():
    [identity], parent = identify(found(NEW)), replace(found(NEW), alphabet=RNA)
    assert [bool(parent_of(each, parent, identity)) for each in (parent, parent.reverse_complement())] == [
        True,
        False,
    ]


@pytest.mark.parametrize(("share", "expected"), [(0.11, (0, (3, "+"))), (0.09, None)])
def test_the_known_motif_of_a_likely_second_factor_explains_fragments_too(share, expected):
    [identity] = identify(found(AP1))
    [site] = identity.sites
    second = replace(site.best, share=share, motif=found(NEW), offset=-3, orientation="+")
    identity = replace(identity, sites=(replace(site, candidates=(site.best, second)),))
    assert parent_of(found(NEW), found(AP1), identity) == expected


def test_a_motif_on_a_reversed_one_is_mirrored():
    assert placed_in_frame((2, "+"), 4, (1, "-"), 10) == (5, "-")


@pytest.mark.parametrize(("confidence", "group_count", "mark"), [(0.81, 2, ""), (0.79, 1, "?")])
def test_only_a_firm_identity_parts_look_alikes_and_names_a_cluster_plainly(confidence, group_count, mark):
    ap1, tead, new = identify([found(AP1), found(TEAD), found(NEW)])
    tead = replace(tead, confidence=confidence)
    assert len(group_run([found(AP1)] * 2, [replace(ap1, confidence=0.99), tead])) == group_count
    assert (cluster_name(tead), cluster_name(new)) == (tead.label + mark, "")


def test_a_flat_motif_speaks_for_its_group_only_if_all_are_flat():
    motifs, [new] = [found(NEW, -5), found(NEW, -4)], identify(found(NEW))
    flat = replace(new, verdict="uninformative")
    groups, same = group_run(motifs, [new, new]), [Assessment(None, 0), Assessment(None, 1)]
    report = RunReport.of(motifs, [flat, new], [None, None], groups, assessments=same)
    assert report.groups[0].lead.number == 2


def test_runs_without_any_figures_show_their_sites_at_full_strength():
    report = report_on(*(replace(found(word, run=word), discovery=None) for word in (AP1, TEAD)))
    assert [[each.strength for each in cells] for cells in report.presence.values()] == [[1, 0], [0, 1]]


def test_the_methods_describe_statuses_once_and_only_for_several_motifs():
    assert [run_methods(count).text.count("was taken as its fragment") for count in (1, 2)] == [0, 1]


def test_runs_without_significance_are_scaled_by_their_sites():
    report = report_on(
        found(AP1, None, "a", sites=800), found(TEAD, None, "a", sites=200), found(AP1, None, "b")
    )
    assert [cells[0].strength for cells in report.presence.values()] == [1, 0.25]


def test_a_typed_word_that_matches_nothing_is_only_unmatched():
    assert statuses(replace(found(NEW), discovery=None)) == ["unmatched"]


def as_one_group(motifs, identities):
    [group] = group_run(motifs, identify(found(NEW)) * len(motifs))
    return RunReport.of(motifs, identities, [None] * len(motifs), [group])


@pytest.mark.parametrize(("head", "status"), [(AP1, "fragment"), (NEW, "known")])
def test_a_recognised_part_of_its_group_is_a_fragment_only_of_a_known_site(head, status):
    first, second = identify([found(head), found(AP1)])
    report = as_one_group([found(NEW, -300), found(NEW[:7])], [first, replace(second, confidence=0.6)])
    assert report.motifs[1].status == status


def test_a_finding_takes_the_name_that_most_of_its_group_has():
    tead, ap1 = identify([found(TEAD), found(AP1)])
    [site] = as_one_group([found(AP1, -300), found(AP1, -200), found(AP1)], [tead, ap1, ap1]).sites
    assert (site.label, site.lead.number, site.strongest.number) == (ap1.label, 2, 1)


def test_the_methods_name_the_search_the_similarity_and_any_trimming():
    name = "jaspar2026-vertebrates"
    text = methods_of(report_on(found(AP1)), Database.bundled(name), [name], is_trimmed=True).text
    assert all(each in text for each in ("Tomtom method", "MACRO-APE method", "trimmed"))
