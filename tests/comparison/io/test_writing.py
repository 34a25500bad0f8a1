import io
from dataclasses import replace
from unicodedata import normalize

import numpy as np
import pytest
from Bio import motifs as biopython
from hypothesis import given, settings
from hypothesis import strategies as st

from comparison import DNA, PROTEIN, RNA, Motif, MotifError, OptionError, parse_motifs, write_motifs
from comparison.io import WRITERS

from .samples import (
    BACKGROUND,
    COUNTS,
    assert_is_the_motif,
    only,
)

ALPHA = Motif.from_counts(
    "MA9001.1", COUNTS, name="Alpha beta", background=BACKGROUND, url="https://example.org/a"
)


@st.composite
def motif_lists(draw, alphabets):
    alphabet = draw(st.sampled_from(alphabets))
    ids = draw(
        st.lists(
            st.from_regex(r"[A-Za-z0-9][\w.:()/$-]{0,9}", fullmatch=True), min_size=1, max_size=3, unique=True
        )
    )
    random = np.random.default_rng(draw(st.integers(0, 999)))
    motifs = []
    for id in ids:
        sites = draw(st.sampled_from([1, 2, 6, 10, 100, 1234, 10**7]))
        columns = random.dirichlet([0.3] * len(alphabet), draw(st.sampled_from([1, 2, 4, 5, 16, 20, 21])))
        # In JASPAR format, fractions of a single site cannot be told from probabilities.
        if draw(st.booleans()) or sites == 1:
            motifs.append(Motif.from_counts(id, random.multinomial(sites, columns), alphabet))
        else:
            motifs.append(Motif.from_probabilities(id, columns, alphabet, sites=sites))
    return motifs


@pytest.mark.slow
@pytest.mark.parametrize("format", ["meme", "jaspar", "transfac", "homer"])
@settings(derandomize=True, deadline=None, max_examples=100)
@given(data=st.data())
def test_writing_then_reading_returns_the_motifs(format, data):
    motifs = data.draw(motif_lists([DNA, RNA] if format == "homer" else [DNA, RNA, PROTEIN]))
    reading = parse_motifs(write_motifs(motifs, format))
    assert (reading.format.lower(), reading.warnings) == (format, ())
    for before, after in zip(motifs, reading.motifs, strict=True):
        assert (after.id, after.alphabet, after.sites) == (
            normalize("NFC", before.id),
            before.alphabet,
            before.sites,
        )
        np.testing.assert_allclose(after.probabilities, before.probabilities, atol=1e-6)
        if before.counts is not None and format in ("jaspar", "transfac"):
            np.testing.assert_array_equal(after.counts, before.counts)


def test_meme_keeps_the_name_background_and_address():
    motif = only(write_motifs([ALPHA]))
    assert (motif.name, motif.background, motif.url) == ("Alpha_beta", BACKGROUND, ALPHA.url)


@pytest.mark.parametrize("format", WRITERS)
def test_spaces_and_line_ends_in_labels_cannot_break_a_file(format):
    motif = only(write_motifs([replace(ALPHA, id="my motif\n1", name="a\n>b")], format))
    assert motif.id == ("my motif 1" if format == "homer" else "my_motif_1")
    assert_is_the_motif(motif)


@pytest.mark.parametrize("format", ["meme", "jaspar", "transfac"])
def test_quotes_in_labels_are_kept(format):
    motif = only(write_motifs([replace(ALPHA, id='5"', name='Site"B"')], format))
    assert (motif.id, motif.name) == ('5"', 'Site"B"')


@pytest.mark.parametrize("format", ["meme", "jaspar", "transfac"])
def test_quotes_round_every_line_are_dropped(format):
    motif = only("\n".join(f'"{line}"' for line in write_motifs([ALPHA], format).splitlines()))
    assert (motif.id, motif.name.replace("_", " ")) == (ALPHA.id, ALPHA.name)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        *[("meme", "minimal"), ("jaspar", "jaspar"), ("transfac", "transfac")],
        *[("homer", "pfm-four-columns"), ("cluster-buster", "clusterbuster")],
    ],
)
@pytest.mark.parametrize(
    "motif",
    [ALPHA, replace(ALPHA, alphabet=RNA), Motif.from_probabilities("m", COUNTS, sites=19.6)],
    ids=["DNA", "RNA", "fractional sites"],
)
def test_biopython_reads_what_is_written(ours, theirs, motif):
    read = biopython.read(io.StringIO(write_motifs(motif, ours)), theirs)
    np.testing.assert_allclose(
        [read.pwm[letter] for letter in sorted(read.pwm)], motif.probabilities.T, atol=1e-6
    )


def test_cluster_buster_reads_back():
    reading = parse_motifs(write_motifs([ALPHA, replace(ALPHA.columns(0, 4), id="square")], "cluster-buster"))
    assert (reading.format, reading.motifs[0].name, reading.warnings) == ("Cluster-Buster", ALPHA.name, ())
    np.testing.assert_array_equal(reading.motifs[1].counts, COUNTS[:4])


def test_homer_format_begins_with_the_factors_name_and_keeps_the_id():
    text = write_motifs(ALPHA, "homer")
    assert text.split("\t")[1].startswith("Alpha beta/MA9001.1")
    assert (only(text).id, only(text).name) == (ALPHA.id, ALPHA.name)


@pytest.mark.parametrize("format", WRITERS)
def test_dna_and_rna_are_written_together(format):
    motifs = parse_motifs(write_motifs([only("UGUAAAU"), ALPHA], format)).motifs
    assert [motif.consensus.replace("U", "T") for motif in motifs] == ["TGTAAAT", "TGACTC"]


def test_what_a_format_cannot_hold_is_refused():
    with pytest.raises(MotifError, match="only DNA and RNA"):
        write_motifs(only("LxxLL"), "homer")
    with pytest.raises(MotifError, match="one alphabet"):
        write_motifs([ALPHA, only("LxxLL")])
    with pytest.raises(OptionError, match="jaspar"):
        write_motifs([ALPHA], "pdf")


@pytest.mark.parametrize("string", ["TGASTCABN", "UGURHAUA", "[ST]PxK"])
def test_a_table_of_consensus_strings_reads_back(string):
    text = write_motifs(only(f'>"a" Alpha\n{string}'), "consensus")
    assert text.splitlines()[1].split("\t")[1:] == [string, "Alpha"]
    assert only(text).probabilities.tolist() == only(string).probabilities.tolist()
