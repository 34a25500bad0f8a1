"""The tables of site types and elements, and the sorting of the bundled motifs into them."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from comparison import DNA, PROTEIN, RNA, Motif, identify
from comparison.interpret.identity.site_types import (
    is_pattern,
    pattern_motifs,
    patterns_of,
    read_table,
    site_type_named,
    site_type_of,
    site_type_of_factor,
    site_types,
)
from comparison.library import BACTERIAL_ELEMENTS, BACTERIAL_SITES, ORGANISMS, bundled_motifs
from scripts.build_databases.elements import bacterial_elements

CORE = {motif.id: motif for motif in bundled_motifs("jaspar2026-core")}


def types_of(gene, group):
    motifs = bundled_motifs(f"jaspar2026-{group}")
    return {site_type_of(motif).slug for motif in motifs if motif.genes == (gene,)}


def test_the_tables_are_whole():
    sites, elements = read_table("site_types.tsv"), read_table("elements.tsv")
    assert len({row["slug"] for row in (*sites, *elements)}) == len(sites) + len(elements)
    for row in (*sites, *elements):
        assert all(row[column] for column in ("label", "aliases", "description", "patterns")), row
        assert set() < set(row["organisms"].split()) <= set(ORGANISMS), row
    for row in elements:
        assert row["source"], row
        assert row["role"] in ("site", "element", "artefact"), row
        assert (row["molecule"], row["strand"]) in (
            ("dna", "either"),
            *((molecule, "given") for molecule in ("dna", "rna", "both")),
        ), row
    assert [row["slug"] for row in sites if not site_types()[row["slug"]].members] == []
    assert {part for each in site_types().values() for part in each.parts} <= set(site_types())


@pytest.mark.parametrize("alphabet", [DNA, RNA], ids=["dna", "rna"])
@pytest.mark.parametrize("organism", ORGANISMS)
def test_no_string_has_two_names_in_one_organism(organism, alphabet):
    slugs = defaultdict(set)
    for motif in pattern_motifs(organism, alphabet):
        site_type = site_type_of(motif)
        assert is_pattern(motif)
        assert organism in site_type.organisms
        either_way = alphabet == DNA and not site_type.is_stranded
        for strand in (motif, motif.reverse_complement()) if either_way else (motif,):
            slugs[strand.probabilities.round(3).tobytes()].add(site_type.slug)
    assert slugs
    assert [each for each in slugs.values() if len(each) > 1] == []


@pytest.mark.parametrize("organism", sorted(set(ORGANISMS) - {"bacteria"}))
def test_a_motif_has_a_site_type_of_its_own_organism(organism):
    for motif in bundled_motifs(f"jaspar2026-{organism}"):
        assert organism in site_type_of(motif).organisms, motif


@pytest.mark.parametrize(
    ("group", "slug", "genes"),
    [
        ("vertebrates", "x-box", "RFX1 RFX4"),
        ("vertebrates", "myb", "MYB MYBL2"),
        ("vertebrates", "pax3-pax7", "PAX3 PAX7"),
        ("vertebrates", "caccc-box", "KLF4"),
        ("vertebrates", "e-box-cacatg", "MXI1"),
        ("vertebrates", "ovol", "OVOL1"),
        ("vertebrates", "bcl11a", "BCL11A"),
        ("plants", "arr", "ARR1 ARR11"),
        ("plants", "crt", "DREB1E ERF039"),
        ("plants", "myb-core", "MYB77"),
        ("plants", "ac-element", "MYB46"),
        ("insects", "ohler-1", "M1BP"),
        ("insects", "fly-kruppel", "Kr"),
        ("fungi", "gcn4", "GCN4"),
    ],
)
def test_factors_have_their_own_site_and_bind_it(group, slug, genes):
    for gene in genes.split():
        assert types_of(gene, group) == {slug}
        assert gene in site_types()[slug].binders


@pytest.mark.parametrize("word", ["CACGTG", "CACATG", "CAGCTG", "CACCTG", "CATCTG", "CATATG"])
def test_an_e_box_has_only_logos_that_read_as_its_label(word):
    e_box = site_types()["e-box" if word == "CACGTG" else f"e-box-{word.lower()}"]
    motifs = [CORE[id] for id in e_box.members if id in CORE]
    assert motifs
    assert word in e_box.label
    assert all(word in f"{motif.consensus} {motif.reverse_complement().consensus}" for motif in motifs)


@pytest.mark.slow
@pytest.mark.parametrize("organism", ORGANISMS)
def test_the_best_known_string_of_each_site_gets_its_name(organism, tmp_path, monkeypatch):
    monkeypatch.setenv("MOTIFWEB_DATA_DIR", str(tmp_path))
    named = [e for e in site_types().values() if organism in e.organisms and e.patterns and not e.is_artefact]
    queries = [replace(patterns_of(each)[0], id="query", name="") for each in named]
    assert [identity.label for identity in identify(queries, organism=organism)] == [e.label for e in named]


def test_a_dimer_of_two_sites_is_a_composite_and_a_dimer_on_one_site_is_not():
    by_name = {motif.name: site_type_of(motif) for motif in CORE.values()}
    assert by_name["ETV2::FOXI1"].parts == ("ets", "forkhead")
    assert by_name["MAX::MYC"].slug == "e-box"
    assert [id for id in site_types()["ets"].members if id in CORE and len(CORE[id].genes) > 1] == []


def test_every_released_slug_still_names_a_site_type():
    released = Path(__file__).with_name("released_site_types.txt").read_text().split()
    assert len(released) > 900
    assert [slug for slug in released if not site_type_named(slug)] == []
    assert site_type_named("znf652-zbtb47").label == "ZNF652/ZBTB47 site"
    assert site_type_named("no-such-site") is None


def test_an_element_has_the_binders_of_the_chosen_organism():
    def genes(organism):
        return {m.genes for m in pattern_motifs(organism, RNA) if site_type_of(m).slug == "pumilio"}

    assert (genes("vertebrates"), genes("insects"), genes("fungi")) == ({("PUM1", "PUM2")}, {("pum",)}, set())


def test_a_pattern_shares_each_position_among_its_letters():
    drach = patterns_of(site_types()["m6a"], alphabet=RNA)[0]
    assert np.allclose(drach.probabilities[:3], [[1 / 3, 0, 1 / 3, 1 / 3], [0.5, 0, 0.5, 0], [1, 0, 0, 0]])


@pytest.mark.parametrize(
    ("gene", "alphabet", "tf_class", "label"),
    [
        ("PRKD1", PROTEIN, "", "Basophilic kinase site"),
        ("PRKDC", PROTEIN, "", "ATM/ATR site"),
        ("GSK3B", PROTEIN, "", "GSK3 site"),
        ("CAMKK1", PROTEIN, "", None),
        ("WEE1", PROTEIN, "Tyrosine kinases", "Tyrosine kinase site"),
        ("RBFOX2", RNA, "", "RBFOX site"),
        ("LexA", DNA, BACTERIAL_SITES, "SOS box (LexA site)"),
        ("CRP", DNA, "", None),
    ],
)
def test_an_installed_motif_takes_the_site_type_of_its_gene(gene, alphabet, tf_class, label):
    motif = Motif.from_counts("m", np.eye(len(alphabet)), alphabet, genes=(gene,), tf_class=tf_class)
    found = site_type_of_factor(motif)
    assert (found and found.label) == label


def test_the_bundled_bacterial_database_is_the_tables():
    def facts(motifs):
        return [(motif.id, motif.name, motif.genes, motif.probabilities.tolist()) for motif in motifs]

    assert facts(bundled_motifs(BACTERIAL_ELEMENTS)) == facts(motif for motif, _ in bacterial_elements())
