"""Reading each collection out of its package, and keeping it in the data folder."""

import os

import numpy as np
import pytest

from comparison import DNA, PROTEIN, RNA, Motif, OptionError
from comparison.library import current_catalogue, data_folder, look_up, named_motifs
from comparison.library.adding import install_motifs, remove_database
from comparison.motif import Discovery


@pytest.mark.slow
def test_attract_drops_mutants_and_keeps_single_sequences_only_for_want_of_a_matrix(install):
    assert install("attract").alphabet == RNA
    motifs = named_motifs("attract")
    assert [(m.display_name, m.consensus) for m in motifs] == [
        ("RBFOX1", "UGCAUG"),
        ("PUM2", "UGUAAAUA"),
        ("ELAVL1", "UUUUUUU"),
        ("SXL", "UUUGUUU"),
    ]
    merged = current_catalogue().evidence(motifs[0])
    assert (merged.pubmed, merged.species) == (("1", "2"), ("Homo sapiens", "Mus musculus"))


@pytest.mark.slow
def test_kinases_lose_the_phospho_residues_and_keep_their_acceptor(install):
    install("kinases")
    kinases = {motif.id: motif for motif in named_motifs("kinases")}
    pka = kinases["PKACA"]
    assert (pka.consensus[2:4], kinases["ERK2"].consensus[5:7], kinases["WEE1_TYR"].consensus[5]) == (
        "RR",
        "SP",
        "Y",
    )
    assert dict(zip(PROTEIN.letters, pka.probabilities[5], strict=True)) == pytest.approx(
        dict.fromkeys(PROTEIN.letters, 0) | {"S": 0.8, "T": 0.2}
    )
    assert pka.probabilities[0] == pytest.approx(np.full(20, 0.05))
    assert {id: m.display_name for id, m in kinases.items()} == {
        "PKACA": "PRKACA",
        "ERK2": "MAPK1",
        "PDK1": "PDPK1",
        "WEE1_TYR": "WEE1",
    }
    assert (pka.family, look_up("PKA").motif) == ("AGC group", pka)


@pytest.mark.parametrize(
    ("name", "genes"),
    [
        ("cisbp", {"M1_2.00": ("GATA2",), "M2_2.00": ("GATA6",), "M3_2.00": ()}),
        ("homer", {"Oct4(POU,Homeobox)/Made-Up/Homer": ("POU5F1",), "AP-1(bZIP)/B/Homer": ()}),
        ("swissregulon", {"GATA2": ("GATA2",), "ARNTL": ("BMAL1",)}),
    ],
)
def test_dna_collections_get_their_genes_and_classes(install, name, genes):
    install(name)
    assert {motif.id: motif.genes for motif in named_motifs(name)} == genes
    assert all(motif.tf_class for motif in named_motifs(name) if motif.genes)


def test_bacterial_collections_share_one_spelling_of_each_protein(install):
    install("bacteria")
    found = [(m.genes, m.species, current_catalogue().evidence(m).origin) for m in named_motifs("bacteria")]
    assert found == [
        (("CRP",), "Escherichia coli", "CollecTF"),
        (("CRP",), "", "PRODORIC"),
        (("RpoD",), "Escherichia coli", "DPInteract"),
        (("H-NS",), "Escherichia coli", "SwissRegulon"),
        (("MalR",), "", "RegTransBase"),
    ]
    assert {(m.consensus, m.sites) for m in named_motifs("bacteria")} == {("TGTGATCA", 12)}


def test_a_collection_that_is_not_installed_says_how_to_get_it():
    with pytest.raises(OptionError, match="motifweb databases add attract"):
        named_motifs("attract")


def test_ones_own_motifs_come_back_exactly():
    counts = [[3, 1, 0, 0.5], [0, 0, 7, 1]]
    motifs = [
        Motif.from_counts("é 1", counts, name="one", url="https://example.org/1", genes=("A", "B")),
        Motif.from_probabilities("two", counts, RNA, sites=7.5, background=(0.1, 0.2, 0.3, 0.4)),
        Motif.from_weights("three", counts, discovery=Discovery("MEME")),
    ]
    install_motifs("mine", motifs, RNA)
    for saved, motif in zip(named_motifs("mine"), motifs, strict=True):
        expected = {key: value for key, value in motif.to_dict().items() if key != "discovery"}
        assert saved.to_dict() == expected | {"database": "mine"}
        assert np.array_equal(saved.probabilities, motif.probabilities)


def test_adding_replacing_and_removing_are_noticed_at_once():
    first, second = named_motifs("jaspar2020-polii")[:2]
    for motif in (first, second):
        install_motifs("mine", [motif], DNA)
        assert [each.id for each in named_motifs("mine")] == [motif.id]
    remove_database("mine")
    assert "mine" not in current_catalogue().databases


def test_an_interrupted_save_leaves_the_old_database_and_nothing_else(install, monkeypatch):
    install("homer")
    before = {path: path.read_bytes() for path in (data_folder() / "databases").iterdir()}

    def interrupt(descriptor):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt)
    for name in ("homer", "cisbp"):
        with pytest.raises(KeyboardInterrupt):
            install(name)
    assert {path: path.read_bytes() for path in (data_folder() / "databases").iterdir()} == before


@pytest.mark.parametrize("kept", [0, 200])
def test_a_damaged_file_is_reported_spoils_no_other_and_can_be_removed(install, kept):
    install("homer"), install("cisbp")
    path = data_folder() / "databases" / "homer.motifs"
    path.write_bytes(path.read_bytes()[:kept])
    assert named_motifs("cisbp")
    with pytest.raises(OptionError, match=r"“homer” cannot be read.*damaged"):
        named_motifs("homer")
    remove_database("homer")
    assert not current_catalogue().faults


@pytest.mark.parametrize("name", ["", "../up", "a b", "-x", "x" * 65, "hocomoco14-core", "HOCOMOCO14-core"])
def test_a_name_must_be_plain_and_free(name):
    with pytest.raises(OptionError):
        install_motifs(name, named_motifs("jaspar2020-polii"), DNA)
    assert not data_folder().exists()
