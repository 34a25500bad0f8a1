"""Result folders of motif finders, and ordinary folders with other things among their motifs."""

import io
import stat
import tarfile
import zipfile
from itertools import product

import pytest

from comparison import parse_motifs, read_motifs

from .finder_files import PICTURE, homer_folder, homer_motif, homer_page, meme_report, written
from .samples import COUNTS, SAMPLES, P, homer_logo, jaspar, modisco, npy, refusal, table, zipped

OWN = [f"own{number}" for number in range(1, 12)]
MEME, STREME = meme_report("AAA MEME-1", "CCC MEME-2"), meme_report("1-GGG STREME-1")
BACKGROUND = "# order 0\nA 0.3\nC 0.2\nG 0.2\nT 0.3\n"
COMBINED = meme_report("1 1-GGG-STREME-1", "2 MA0139.1-CTCF", "3 AAA-MEME-1")
PIPELINE = {"background": BACKGROUND, "meme_out/meme.txt": MEME, "streme_out/streme.txt": STREME}
PIPELINE |= {
    "meme_out/logo1.png": PICTURE,
    "streme_tomtom_out/tomtom.xml": "<tomtom>",
    "peaks.fa": ">a\nACGT",
}
TRANSFAC = SAMPLES["rsat"][0]


def tarred(files):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        for name, content in files.items():
            data = content if isinstance(content, bytes) else content.encode()
            member = tarfile.TarInfo(f"./{name}")
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return buffer.getvalue()


def read(files, **options):
    return parse_motifs([("out.zip", zipped(files))], **options)


def ids(reading):
    return [motif.id for motif in reading.motifs]


def under(folder, files):
    return {f"{folder}/{name}": content for name, content in files.items()}


def without(files, *starts):
    return {name: content for name, content in files.items() if not name.startswith(starts)}


@pytest.mark.parametrize("pack", [written, zipped, tarred], ids=["folder", "zip", "tar"])
def test_homers_folder_gives_its_own_motifs_in_order(pack, tmp_path):
    files = homer_folder()
    content = written(tmp_path / "out", files) if pack is written else pack(under("deep/er", files))
    reading = parse_motifs([("out", content)])
    assert (ids(reading), {motif.run for motif in reading.motifs}) == (OWN, {"out"})
    (note,) = reading.warnings
    assert "11 files, homerResults/motif1.motif to homerResults/motif11.motif" in note
    assert "give knownResults.txt" in note


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({k.removeprefix("homerResults/"): v for k, v in homer_folder().items() if "s/motif" in k}, OWN),
        (without(homer_folder(), "homerResults/"), ["1-TGASTC", "2-GASTCA"]),
        (
            without(homer_folder(), "homerResults/") | {"homerResults.html": homer_page(["<IMG>"])},
            ["raw0", "raw1", "raw2"],
        ),
        (without(homer_folder(), "homer"), ["Al(bZIP)/Liver/Homer"]),
        ({"meme.txt": MEME, "meme.xml": "<MEME>", "logo1.eps": "%!PS"}, ["AAA", "CCC"]),
        ({"dreme.txt": SAMPLES["dreme"][0], "dreme.xml": SAMPLES["dreme xml"][0]}, ["m1"]),
        (PIPELINE | {"combined.meme": COMBINED}, ["1-GGG", "AAA", "CCC"]),
        (PIPELINE | {"xstreme.tsv": "1\tMEME-2\n2\tCTCF\n3\tSTREME-1\n"}, ["CCC", "1-GGG", "AAA"]),
        ({"background": BACKGROUND, "combined.meme": COMBINED}, ["1", "3"]),
        (
            {
                "p_synthesis.html": "<html>peak-motifs",
                "results/discovered_motifs/p_motifs_discovered.tf": TRANSFAC,
                "results/discovered_motifs/oligos_6nt_m1/p_oligos_6nt_m1.tf": TRANSFAC,
                "results/oligos/p_oligos_6nt_pssm_count_matrices.txt": table(COUNTS),
            },
            ["m1"],
        ),
    ],
    ids=["homerResults", "page", "old page", "known", "MEME", "DREME", "ChIP", "XSTREME", "combined", "RSAT"],
)
def test_each_finders_folder_gives_each_of_its_motifs_once(files, expected):
    reading = read(files)
    assert ids(reading) == expected
    assert "is a result folder of" in reading.warnings[0]


def test_a_result_folders_files_may_be_given_one_by_one():
    files = [(name, text.encode()) for name, text in homer_folder(2).items() if "s/motif" in name]
    assert [(m.id, m.run) for m in parse_motifs(files).motifs] == [(id, "homerResults") for id in OWN[:2]]
    assert (
        len(parse_motifs([*files, ("homerResults/mine.jaspar", jaspar().encode())], skip_broken=True).motifs)
        == 7
    )


def test_homers_known_motifs_are_marked_as_tested_not_discovered():
    assert read(without(homer_folder(), "homer")).motifs[0].discovery.is_enrichment
    assert not read(homer_folder(1)).motifs[0].discovery.is_enrichment


def test_modiscos_inputs_and_exports_are_not_read_beside_its_patterns():
    files = {"modisco_results.h5": modisco({"pos_patterns/pattern_0": 9}), "ohe.npy": npy(P)}
    reading = read(files | {"export.meme": MEME, "report/motifs.html": "<table>"})
    assert ids(reading) == ["pos_patterns.pattern_0"]
    assert "not read: export.meme" in reading.warnings[0]


def test_files_that_are_not_read_do_not_count_against_the_limit():
    files = homer_folder() | {"homerResults/motif1.similar.html": " " * 200_000}
    assert ids(read(files, max_bytes=100_000, max_motifs=11)) == OWN


def test_each_result_folder_is_a_run_and_so_are_the_other_files():
    files = under("all/wt/out", homer_folder(1)) | under("all/ko/out", homer_folder(2))
    files |= {"all/heat/streme.txt": STREME, "all/mine.jaspar": jaspar()}
    runs = [motif.run for motif in read(files).motifs]
    assert runs == ["heat", "ko", "ko", "wt", "out"]


def test_each_given_file_is_a_run_with_a_name_of_its_own(tmp_path):
    written(tmp_path, {"wt/streme.txt": MEME, "ko/streme.txt": STREME, "x.all.motifs": homer_motif("x")})
    motifs = read_motifs([tmp_path / "wt/streme.txt", tmp_path / "ko/streme.txt", tmp_path / "x.all.motifs"])
    assert [motif.run for motif in motifs] == ["wt", "wt", "ko", "x"]
    uploads = parse_motifs([("a.txt", MEME), ("a.txt", STREME)]).motifs
    assert [motif.run for motif in uploads] == ["a", "a", "a (2)"]


JUNK = {
    "background": BACKGROUND,
    "run.log": "1 2 3 4\n" * 5,
    "logo.png": PICTURE,
    "genes.txt": "GATA1\nSOX2\nKLF4\n",
    "words.tsv": "Word\tTargets\tBackground\tFactor\nAAC\t25.1%\t25.0%\t1.004\nAAG\t25.1%\t25.0%\t1.004\n",
    "peaks.tsv": "chrom\tstart\tend\tscore\tsummit\n" + "chr1\t100\t200\t5.5\t50\n" * 9,
    "counts.csv": "gene,s1,s2,s3,s4\n" + "".join(f"G{n}x,5,60,7,{n}\n" for n in range(9)),
    "de.csv": "gene,log2FoldChange,pvalue\nSOX2,2,0.01\n" + "".join(f"LINC{n}X,1,0.5\n" for n in range(9)),
    "samples.txt": "sample\treads\nwt_1\t1200\nko_1\t1400\n",
    "annotated.txt": "PeakID\tChr\tStart\tEnd\tStrand\n" + "p1\tchr1\t100\t190\t+\n" * 9,
    "other_genes.txt": "ACTB\nGAPDH\nTUBB3\nMALAT1\n",
    "regions.txt": "".join(f"{n}00\t{n}50\t0.{n}\t1\n" for n in range(1, 9)),
    "contig.fa": ">contig\n" + "GATTACACCG" * 30,
    "letters.txt": "A 0.3\nC 0.2\nG 0.2\nT 0.3\n",
    "kmers.txt": "".join(f"{''.join(word)}\t7\n" for word in product("ACGT", repeat=4)),
    "notes.txt": "We ran the finder twice.\n",
    "sizes.txt": "chr1\t248956422\nchr2\t242193529\n",
    "table.tsv": "motif_id\tverdict\tlabel\tbest_match_id\nm1\tknown\tCTCF site\tMA0139.2\n",
    "config.json": '{"widths": [6, 8], "name": "run"}',
}


@pytest.mark.parametrize("name", JUNK)
def test_what_is_plainly_no_motif_file_is_passed_over_and_named(name):
    reading = read({"a.jaspar": jaspar(), name: JUNK[name]})
    assert (ids(reading), reading.warnings) == (["MA9001.1"], (f"No motifs were found in {name}.",))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("b.txt", jaspar().replace("17", "x")),
        ("b.pfm", table(COUNTS).replace("17", "x")),
        ("b.txt", "TGASTCA\nWGATAR\nCACGTQ\n"),
    ],
)
def test_a_broken_motif_in_a_folder_is_still_a_fault(name, text):
    assert refusal(zipped({"a.jaspar": jaspar(), name: text})).source == name


def test_a_long_gene_list_in_a_folder_does_not_count_as_motifs():
    genes = "".join(f"LINC{number}\n" for number in range(50))
    assert ids(read({"a.jaspar": jaspar(), "genes.txt": genes}, max_motifs=10)) == ["MA9001.1"]


def test_our_own_report_is_never_read_back():
    report = dict.fromkeys(["named.meme", "merged.meme"], MEME) | {"motifs.csv": "", "methods.txt": ""}
    for files in (under("report", report), report):
        reading = read({"a.jaspar": jaspar()} | files)
        assert ids(reading) == ["MA9001.1"]
        assert "own output was not read" in reading.warnings[0]
    assert "report by motifweb" in str(refusal(zipped(report)))
    assert ids(read({"merged.meme": STREME})) == ["1-GGG"]


def test_no_link_is_followed_out_of_a_folder(tmp_path):
    outside = written(tmp_path / "outside", {"secret.jaspar": jaspar("secret")})
    folder = written(tmp_path / "given", {"a.jaspar": jaspar(), ".store/b": jaspar("inside")})
    (folder / "file").symlink_to(outside / "secret.jaspar")
    (folder / "folder").symlink_to(outside)
    (folder / "near").symlink_to(".store/b")
    (folder / "loop").symlink_to("loop")
    reading = parse_motifs([("given", folder)])
    assert ids(reading) == ["MA9001.1", "inside"]
    assert "not followed: file and folder" in reading.warnings[0]


def test_no_link_in_an_archive_is_read():
    buffer = io.BytesIO(zipped({"a.jaspar": jaspar()}))
    with zipfile.ZipFile(buffer, "a") as archive:
        link = zipfile.ZipInfo("link")
        link.external_attr = (stat.S_IFLNK | 0o777) << 16
        archive.writestr(link, "GATTACA")
    reading = parse_motifs(buffer.getvalue())
    assert ids(reading) == ["MA9001.1"]
    assert "not followed: link" in reading.warnings[0]


@pytest.mark.parametrize(
    ("page", "advice"),
    [
        (homer_page(['<IMG src="motif1.logo.png"/>']), "homerMotifs.all.motifs"),
        (homer_page([homer_logo(P * 0.5)]), "-bits"),
        ('<table class="dataframe"><tr><th>num_seqlets</th><th>modisco_cwm_fwd</th>', ".h5"),
    ],
    ids=["old HOMER", "bits", "TF-MoDISco"],
)
def test_a_page_without_probabilities_says_what_to_give(page, advice):
    assert advice in str(refusal(page))


def test_homers_page_gives_the_finders_figures():
    (motif,) = parse_motifs(homer_page([homer_logo(P, "ACGU")])).motifs
    found = motif.discovery
    assert (motif.id, motif.name, motif.alphabet.name) == ("1-UGASUC", "BestGuess:Al&pha(0.9)", "rna")
    assert (found.log10_p_value, found.sites, found.target_share, found.background_share) == pytest.approx(
        (-20, 40, 0.2, 0.02), abs=1e-3
    )
