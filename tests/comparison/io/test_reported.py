"""Small files with the quirks of real ones. `reported/manifest.tsv` has the right readings."""

import csv
import re
from pathlib import Path

import pytest

from comparison import parse_motifs, write_motifs

from .samples import refusal

FOLDER = Path(__file__).with_name("reported")
CASES = list(csv.DictReader((FOLDER / "manifest.tsv").read_text("utf-8").splitlines(), delimiter="\t"))


def text_of(name):
    return (FOLDER / name).read_text("utf-8")


@pytest.mark.parametrize("skip_broken", [False, True])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_file_is_read_as_the_manifest_says(case, skip_broken):
    files = [(case["file"], FOLDER / case["file"])]
    if case["alphabet"] == "refuse":
        assert case["first_consensus"] in str(refusal(files, skip_broken=skip_broken))
        return
    motifs = parse_motifs(files, skip_broken=skip_broken).motifs
    first = motifs[0]
    assert (first.alphabet.name, str(len(motifs)), first.consensus) == (
        case["alphabet"],
        case["motif_count"],
        case["first_consensus"],
    )
    assert re.search(case["first_holds"], write_motifs(first).partition("MOTIF ")[2])


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("bamm-order2.ihbcp", "higher orders were left out"),
        ("knownResults.txt", "only consensus strings"),
        ("transfac-zero-spacer.tf", "Position 4 is all zeros"),
        ("xstreme.html", "not the 1 known motif"),
        ("hmmer.hmm", "only the match states"),
        ("energy-beeml.txt", "read as energies"),
        ("logodds-gc.txt", "A 0.33, C 0.17, G 0.17, T 0.33"),
    ],
)
def test_what_was_left_out_or_assumed_is_said(name, said):
    assert said in parse_motifs(text_of(name)).warnings[0]


@pytest.mark.parametrize(
    "name",
    ["energy-psem.txt", "energy-beeml.txt", "psam.xml", "probound.json", "hmmer.hmm", "logodds-gc.txt"],
)
def test_every_kind_of_number_gives_the_same_probabilities(name):
    first = parse_motifs(text_of(name)).motifs[0].probabilities[0]
    assert first == pytest.approx([0.05, 0.075, 0.775, 0.1], abs=2e-3)


@pytest.mark.parametrize(
    "name",
    [
        *("clustal.aln", "stockholm.sto", "hmmer.hmm", "psiblast.pssm", "psam.xml", "probound.json"),
        *("universalmotif.yaml", "r-tfbstools-print.txt", "jolma.tsv", "energy-psem.txt", "knownResults.txt"),
    ],
)
def test_a_file_joined_to_itself_gives_twice_the_motifs(name):
    once, twice = (parse_motifs((text_of(name) + "\n") * times).motifs for times in (1, 2))
    assert [motif.consensus for motif in twice] == [motif.consensus for motif in once] * 2


@pytest.mark.parametrize("name", ["hmmer.hmm", "psam.xml", "stockholm.sto", "probound.json", "jolma.tsv"])
def test_a_file_cut_short_is_refused(name):
    text = text_of(name)
    assert refusal(text[: len(text) * 3 // 4]).cause


def test_elm_patterns_of_varying_length_are_left_out_by_name():
    rows = {
        "LIG_Long": "P.{1,3}L",
        "LIG_End": "([ST]).[ILV]$",
        "MOD_Either": "(KK)|(RR)",
        "MOD_Group": "^M(G).{2}",
    }
    text = text_of("elm.tsv") + "".join(f'"E"\t"{id}"\t"{regex}"\n' for id, regex in rows.items())
    reading = parse_motifs(text)
    assert [(motif.id, motif.width) for motif in reading.motifs[2:]] == [("LIG_End", 3), ("MOD_Group", 4)]
    assert ["LIG_Long" in note or "MOD_Either" in note for note in reading.warnings] == [True, True]


def test_psiblast_falls_back_on_the_query_where_nothing_was_aligned():
    text = re.sub(
        r"(?m)^( +3 W.{62}).*", lambda row: row[1] + "   0" * 20 + "  0.00 0.00", text_of("psiblast.pssm")
    )
    assert parse_motifs(text).motifs[0].probabilities[2].max() == 1


def test_a_printout_in_r_markdown_is_read():
    (motif,) = parse_motifs("pfm\n" + re.sub("(?m)^", "#> ", text_of("r-tfbstools-print.txt"))).motifs
    assert (motif.id, motif.name, motif.consensus) == ("MA9001.1", "Alpha", "GATTACA")


def test_universalmotifs_older_format_has_a_row_for_each_letter():
    head = "# universalmotif version 1.1.0\n====\nname: m\nalphabet: RNA\ntype: PCM\n"
    head += "bkg: A=0.3 C=0.2 G=0.2 U=0.3\n"
    (motif,) = parse_motifs(head + "motif:\nA> 9 0 0 1\nC> 0 9 0 8\nG> 0 0 0 0\nU> 0 0 9 0\n").motifs
    assert (motif.consensus, motif.background) == ("ACUC", (0.3, 0.2, 0.2, 0.3))
