"""The bundled data: its annotation, and that released matrices stay as they were."""

import hashlib
import subprocess
import sys

import pytest

from comparison import RNA, Database, parse_motifs, search
from comparison.library import bundled_catalogue, bundled_motifs, classes_in, families_in, human_genes
from comparison.library.adding.kinases import LABELLED_SYMBOLS
from scripts.build_databases import labels

FACTORS = ("jaspar2026-core", "hocomoco14-core", "jaspar2026-unvalidated")


def motif(id):
    return bundled_catalogue().with_id(id)[0]


def test_each_listed_size_is_the_number_of_motifs():
    sizes = {name: info.size for name, info in bundled_catalogue().databases.items()}
    assert sizes == {name: len(bundled_motifs(name)) for name in sizes}
    assert (sizes["jaspar2026-unvalidated"], sizes["jaspar2020-polii"]) == (1031, 13)


@pytest.mark.parametrize(
    ("name", "digest"), [(FACTORS[0], "8aed05f4a7b439a9"), (FACTORS[1], "35a7d960392123db")]
)
def test_released_ids_names_and_counts_are_unchanged(name, digest):
    content = [(m.id, m.name, m.species, m.sites, m.counts.tolist()) for m in bundled_motifs(name)]
    assert hashlib.sha256(repr(content).encode()).hexdigest().startswith(digest)


def test_no_two_bundled_motifs_share_an_id():
    catalogue = bundled_catalogue()
    motifs = {each for name in catalogue.databases for each in catalogue.motifs(name)}
    assert all(catalogue.with_id(each.id) == [each] for each in motifs)


@pytest.mark.parametrize("name", FACTORS)
def test_every_motif_has_a_gene_for_each_partner_and_a_class_in_one_spelling(name):
    for each in bundled_motifs(name):
        assert len(each.genes) == len(each.name.split("::")), each
        assert each.tf_class, each
        assert "::".join(classes_in(each.tf_class)) == each.tf_class


def test_every_symbol_of_hocomoco_and_every_model_labelled_one_is_official():
    symbols = {each.genes[0] for each in bundled_motifs("hocomoco14-core")}
    symbols |= {*labels.SYMBOLS.values(), *labels.ALIASES, *LABELLED_SYMBOLS.values()}
    symbols |= {symbol for *_, listed in labels.CLASSES for symbol in listed.split()}
    assert symbols - set(human_genes()) == set()


@pytest.mark.parametrize(
    ("id", "genes"),
    [
        ("MA0142.1", ("POU5F1", "SOX2")),
        ("MA0004.1", ("ARNT",)),
        ("MA1456.2", ("Dref",)),
        ("AHR.H14CORE.0.P.B", ("AHR",)),
    ],
)
def test_vertebrates_take_human_symbols_and_other_groups_keep_their_own(id, genes):
    assert motif(id).genes == genes


def test_uniprot_entry_names_become_symbols():
    shown = {each.name: each.display_name for each in bundled_motifs("hocomoco14-core")}
    assert [shown[name] for name in ("PO5F1", "ZN143", "ITF2", "HXB9")] == [
        "POU5F1",
        "ZNF143",
        "TCF4",
        "HOXB9",
    ]


def test_a_factor_has_one_spelling_of_its_family_and_a_motif_keeps_jaspars():
    factors = bundled_catalogue().factors
    assert all(families_in(f.family) == (f.family,) for f in factors.values() if f.family)
    assert (factors["MESP2"].family, factors["MESP2"].model_labelled) == ("Tal-related", True)
    assert {each.family for each in factors["MESP2"].motifs} == {"Tal-related"}
    assert (factors["ZEB2"].family, factors["ZEB2"].motifs[0].family) == ("HD-ZF factors", "HD-ZF")


def test_one_symbol_in_two_kingdoms_is_two_factors():
    catalogue = bundled_catalogue()
    human, yeast = catalogue.factors["XBP1"], catalogue.factors["XBP1-fungi"]
    assert catalogue.factors_of(yeast.motifs[0]) == [yeast]
    assert not set(human.motifs) & set(yeast.motifs)
    assert catalogue.home(yeast.motifs[0]).name == "jaspar2026-fungi"


def test_evidence_comes_from_jaspars_tables_and_hocomocos_ids():
    jaspar, hocomoco = (bundled_catalogue().evidence(motif(id)) for id in ("MA0139.2", "AHR.H14CORE.0.P.B"))
    assert (jaspar.species, jaspar.assays, jaspar.uniprot) == (("Homo sapiens",), ("ChIP-seq",), ("P49711",))
    assert jaspar.pubmed == ("17512414",)
    assert (hocomoco.assays, hocomoco.quality) == (("ChIP-seq",), "B")


def test_a_micrornas_motif_is_the_site_in_its_target_and_a_seed_has_one():
    sites = Database.bundled("mirbase22-human")
    assert sites.alphabet == RNA
    assert len({each.consensus for each in sites}) == len(sites)
    assert sites["hsa-let-7a-5p"].consensus == "CUACCUCA"  # let-7a begins UGAGGUAG.
    assert "miR-98-5p" in bundled_catalogue().factors["let-7a-5p"].aliases
    assert search(parse_motifs("GCACUUU").motifs[0], sites)[0].matches[0].target.genes == ("miR-17-5p",)


@pytest.mark.slow
def test_the_library_is_used_without_heavy_imports():
    code = (
        "import sys; from comparison.library import look_up; assert look_up('oct4');"
        "assert not {'numba', 'scipy', 'django', 'h5py'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
