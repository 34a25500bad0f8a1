"""Finding a motif by its id, or by a name of its factor."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from comparison import FormatError
from comparison.library import bundled_catalogue, current_catalogue, look_up, take_names


@pytest.mark.parametrize(
    ("text", "symbol"),
    [
        *[(text, "POU5F1") for text in ("oct4", "Oct-4", "Pou5f1", "PO5F1", "PO5F1_HUMAN.H11MO.0.A")],
        ("PU.1", "SPI1"),
        ("C/EBPβ", "CEBPB"),
        ("c-Myc", "MYC"),
        ("Nkx2.5", "NKX2-5"),
        ("p53", "TP53"),
        ("abi5", "ABI5"),
        ("Dref", "Dref"),
        ("Su(H)", "Su(H)"),
        ("miR-21", "miR-21-5p"),
        ("hsa-miR-98-5p", "let-7a-5p"),
    ],
)
def test_a_name_gives_its_factors_own_motif(text, symbol):
    found = look_up(text)
    assert found.motif.genes == (symbol,)
    assert all(part in found.sentence for part in (text, symbol, found.motif.id))


@pytest.mark.parametrize("text", ["MA0139.2", "ma0139", "MA0139.1", "jaspar2026-vertebrates:MA0139.2"])
def test_an_id_is_taken_in_any_case_and_version(text):
    found = look_up(text)
    assert (found.motif.id, found.factor) == ("MA0139.2", None)
    assert ("may differ" in found.sentence) == text.endswith(".1")


@pytest.mark.parametrize(("text", "name"), [("oct4::sox2", "Pou5f1::Sox2"), ("TATA box", "TATA-Box")])
def test_dimers_and_elements_are_found_by_name(text, name):
    assert look_up(text).motif.name.lower() == name.lower()


@pytest.mark.parametrize(
    ("text", "first", "other"),
    [("AP-1", "JUN", "FOS"), ("NRF2", "NFE2L2", "GABPA"), ("RUNX", "RUNX1", "RUNX3")],
)
def test_an_ambiguous_name_lists_its_other_meanings(text, first, other):
    found = look_up(text)
    assert found.factor.symbol == first
    assert other in [factor.symbol for factor in found.others]
    assert other in found.sentence


def test_the_best_motif_is_the_factors_usual_site():
    assert "TGACTCA" in (jun := look_up("JUN").motif).consensus + jun.reverse_complement().consensus


@pytest.mark.parametrize("text", ["MYC", "GATA", "arnt"])
def test_a_valid_string_stays_one_but_can_be_offered(text):
    assert take_names(text) == []
    assert take_names(look_up(text).reference)[0].motif is look_up(text).motif


@pytest.mark.parametrize(
    "text", ["", "RRxS", "RxR", "[ST]P", "no such", ">GATA1\nAGATAA", "GATA1\nAGATAA", "1 2 3 4", "MA9999.1"]
)
def test_other_text_is_left_to_the_readers(text):
    assert take_names(text) == []


def test_letters_are_a_factor_unless_the_alphabet_is_protein():
    assert (len(take_names("REST")), take_names("REST", alphabet="protein")) == (1, [])


@pytest.mark.parametrize("text", ["GATA1, MYC, oct4", "GATA1\r\nMYC\r\n\r\noct4\r\nPOU5F1", "GATA1 MYC oct4"])
def test_a_list_of_names_gives_each_motif_once(text):
    assert [found.motif.display_name for found in take_names(text)] == ["GATA1", "MYC", "POU5F1"]


def test_an_unknown_name_in_a_list_is_named():
    with pytest.raises(FormatError, match="“GATA99”"):
        take_names("GATA1, GATA99")


@pytest.mark.slow
def test_installing_a_database_changes_no_name_and_each_of_its_motifs_has_a_reference(install):
    before = look_up("GATA2").motif
    names = [install(name).name for name in ("swissregulon", "homer", "kinases")]
    assert look_up("GATA2").motif is before
    catalogue = current_catalogue()
    for motif in (each for name in names for each in catalogue.motifs(name)):
        assert [found.motif for found in take_names(catalogue.reference(motif))] == [motif]


@pytest.mark.slow
@given(st.text(max_size=30) | st.text("MA0139.2:,/ -GATox\n", max_size=14))
def test_any_text_gives_motifs_or_a_format_error(text):
    try:
        found = take_names(text, bundled_catalogue())
    except FormatError:
        return
    assert all(each.text in text and each.motif.id in each.sentence for each in found)
