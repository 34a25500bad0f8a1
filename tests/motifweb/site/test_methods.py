import pytest

from comparison import RNA, Database, Motif, write_motifs
from tests.motifweb.site.conftest import upload
from tests.samples import CTCF, LONG_CTCF


def meme(id, background=None):
    source = Database.bundled("jaspar2026-core")[id]
    return write_motifs(Motif.from_probabilities(id, source.probabilities, background=background))


AT_RICH = meme("MA0139.2", (0.3, 0.2, 0.2, 0.3))
GC_RICH = meme("MA0004.1", (0.1, 0.4, 0.4, 0.1))
RNA_SITE = write_motifs(Motif.from_counts("rna", [[9, 0, 0, 1], [0, 9, 1, 0], [0, 1, 0, 9]] * 2, RNA))


def files(*texts):
    return [upload(f"{number}.meme", text) for number, text in enumerate(texts)]


def test_a_search_reports_each_background_that_it_used(client, submit):
    text = client.get(submit(motifs_files=files(AT_RICH, GC_RICH)) + "methods.txt").text
    assert "A 0.3, C 0.2, G 0.2, T 0.3 for 1 query; A 0.1, C 0.4, G 0.4, T 0.1 for 1 query" in text


def test_a_clustering_reports_the_background_that_it_fell_back_on(client, submit):
    differing = client.get(submit("/cluster/", motifs_files=files(AT_RICH, GC_RICH)) + "methods.txt").text
    assert "The background was uniform." in differing
    alike = files(AT_RICH, meme("MA0004.1", (0.3, 0.2, 0.2, 0.3)))
    assert (
        "The background was A 0.3,"
        in client.get(submit("/cluster/", motifs_files=alike) + "methods.txt").text
    )


@pytest.mark.slow
def test_strands_are_reported_as_they_were_compared(client, submit):
    def methods(page="/", **fields):
        return client.get(submit(page, **fields) + "methods.txt").text

    mixed = "Both strands were compared where both motifs were DNA"
    assert "Both strands were compared." in methods(motifs=CTCF)
    assert mixed in methods(motifs_files=files(CTCF, RNA_SITE), databases="jaspar2026-fungi")
    assert mixed in methods(motifs=CTCF, targets=RNA_SITE, databases="jaspar2026-fungi")
    assert mixed in methods("/cluster/", motifs_files=files(RNA_SITE, CTCF, LONG_CTCF))
    assert "One strand was compared." in methods("/cluster/", motifs_files=files(RNA_SITE, CTCF))
    assert "One strand was compared." in methods("/compare/", first=CTCF, second=RNA_SITE)


@pytest.mark.slow
@pytest.mark.usefixtures("few_figures")
def test_mixed_dna_and_rna_keeps_dna_s_other_strand_and_every_download(client, submit):
    url = submit(motifs="GCGCCCCCTGGTGGC", targets="UGACUCA", databases="jaspar2026-vertebrates")
    assert "CTCF" in client.get(url + "matches.csv").text
    url = submit("/cluster/", motifs_files=files(RNA_SITE, CTCF, LONG_CTCF))
    names = ("result.zip", "representatives.meme", "merged.meme")
    assert [client.get(url + name).status_code for name in names] == [200] * 3
