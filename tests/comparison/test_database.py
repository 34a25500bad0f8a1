import pytest

from comparison import Database, OptionError


def test_a_named_database_counts_each_motif_once():
    names = "jaspar2026-core", "jaspar2026-plants"
    named = Database.named(*names)
    assert (named.motifs, named.name) == (Database.bundled(names[0]).motifs, "+".join(names))


def test_an_unknown_name_is_refused():
    with pytest.raises(OptionError, match="jaspar2062"):
        Database.named("jaspar2062")
