"""Systematic names and aliases of genes, one at a time and in lists."""

import pytest

from comparison.library import bundled_catalogue, gene_symbols, look_up
from comparison.library.genes import gene_names


@pytest.mark.parametrize(
    ("text", "symbol"),
    [("at5g11260", "HY5"), ("YPL248C", "GAL4"), ("FBgn0000166", "bcd"), ("Zelda", "vfl"), ("zld", "vfl")],
)
def test_a_factor_is_found_by_its_other_names(text, symbol):
    assert look_up(text).factor.symbol == symbol


def test_every_gene_in_the_tables_is_a_factor_that_shows_its_name():
    factors = bundled_catalogue().factor_index.by_symbol
    assert {key: factors[key].systematic_name for key in gene_names()} == {
        key: names.systematic_name for key, names in gene_names().items()
    }


def test_arabidopsis_comes_before_another_plants_gene_of_the_same_name():
    found = look_up("sep3")
    assert found.factor.systematic_name == "AT1G24260"
    assert [(other.symbol, other.systematic_name) for other in found.others] == [("sep3", "")]


def test_nrf1_beside_mafg_is_nfe2l1():
    assert look_up("MA0089.3").motif.genes == ("MAFG", "NFE2L1")


def test_a_gene_list_may_mix_symbols_aliases_and_ids():
    names = {"c-jun": "JUN", "Zfp143": "ZNF143", "Zfp57": "ZFP57", "10664": "CTCF", "NRF1": "NRF1"}
    assert gene_symbols([*names, "no such gene", ""]) == {name: (symbol,) for name, symbol in names.items()}


def test_an_alias_does_not_count_where_it_is_another_genes_symbol():
    assert "TTF1" in bundled_catalogue().factors["NKX2-1"].aliases
    assert "PRF1" in bundled_catalogue().factors["ZNF395"].aliases
    assert gene_symbols(["TTF1", "PRF1"]) == {"TTF1": ("TTF1",)}


def test_a_gene_list_is_read_for_its_own_organism():
    assert [gene_symbols(["CBF1"], organism)["CBF1"] for organism in ("human", "yeast", "plants")] == [
        ("RBPJ",),
        ("CBF1",),
        ("DREB1B",),
    ]
