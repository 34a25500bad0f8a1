import io
from itertools import count
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from django.db import transaction
from pypdf import PdfReader

from motifweb.models import Result
from motifweb.results import files, store, tomtom_table
from tests.motifweb.site.conftest import listed, table, upload
from tests.samples import CTCF, FIVE, HOSTILE, LONG_CTCF, renamed

SIGNATURES = {"svg": b"<?xml", "pdf": b"%PDF", "png": b"\x89PNG"}


def test_the_csv_has_the_promised_columns_and_every_match(client, submit):
    url = submit(motifs="TGASTCA")
    rows = table(client.get(url + "matches.csv"))
    promised = (
        "query_id target_id target_name database family p_value e_value q_value offset overlap orientation"
    )
    assert list(rows[0])[:11] == promised.split()
    assert len(rows) > len(listed(client.get(url))) == 25


def test_the_tsv_is_tomtoms(client, submit):
    rows = table(client.get(submit(motifs=CTCF) + "matches.tsv"), delimiter="\t")
    assert tuple(rows[0]) == tomtom_table.COLUMNS
    assert (rows[1]["Target_ID"], rows[1]["Optimal_offset"]) == ("MA1930.2", "18")


def test_names_stay_text_in_a_spreadsheet_and_offsets_stay_numbers(client, submit):
    url = submit(motifs=renamed("MA1930.2", HOSTILE))
    rows = table(client.get(url + "matches.csv"))
    assert {row["query_id"] for row in rows} == {"'" + HOSTILE}
    assert "-18" in {row["offset"] for row in rows}
    assert {row["orientation"] for row in rows} == {"+", "-"}
    assert client.get(url + "matches.tsv").text.splitlines()[1].startswith("'=")


@pytest.mark.slow
def test_names_stay_text_in_figures_and_file_names(client, submit):
    url = submit(motifs=renamed("MA0139.2", HOSTILE))
    svg, pdf = (client.get(f"{url}1/1/alignment.{format}") for format in ("svg", "pdf"))
    assert HOSTILE in "".join(ElementTree.fromstring(svg.content).itertext())
    assert HOSTILE in PdfReader(io.BytesIO(pdf.content)).pages[0].extract_text()
    assert not set(svg["Content-Disposition"].partition("''")[2]) & set('<>"/\\$')


@pytest.mark.slow
def test_each_figure_comes_in_each_format(client, submit):
    url = submit(motifs=CTCF)
    for figure in ("1/logo", "1/jaccard", "1/2/alignment", "1/2/alignment-flipped", "1/2/null"):
        for format, signature in SIGNATURES.items():
            response = client.get(f"{url}{figure}.{format}")
            assert response.content.startswith(signature), (figure, format)
            assert format in response["Content-Type"]


def test_the_curves_table_has_thirteen_points_for_each_of_five_hits(client, submit):
    rows = table(client.get(submit(motifs="CACGTG") + "1/jaccard.csv"))
    assert len(rows) == 65
    assert [(float(row["p_value"]), row["reachable"]) for row in (rows[0], rows[12])] == [
        (1e-6, "False"),
        (0.01, "True"),
    ]


@pytest.mark.slow
def test_the_zip_holds_tables_figures_input_and_methods(client, submit):
    url = submit(motifs_files=upload("my file.txt", CTCF), metric="pearson")
    archive = ZipFile(io.BytesIO(client.get(url + "result.zip").content))
    assert archive.read("matches.csv") == client.get(url + "matches.csv").content
    assert archive.read("input/motifs-1-my_file.txt").decode() == CTCF
    assert "figures/1-MA0139.2/match-2-MA1930.2-alignment.pdf" in archive.namelist()
    methods = archive.read("methods.txt").decode()
    assert all(
        part in methods for part in ("Pearson correlation", "JASPAR 2026 vertebrates", "Gupta S", "E ≤ 10")
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("page", "fields", "member"),
    [
        ("/compare/", {"first": CTCF, "second": LONG_CTCF}, "input/second.txt"),
        ("/cluster/", {"motifs": FIVE}, "heatmap.svg"),
    ],
)
def test_other_results_have_a_zip_too(client, submit, page, fields, member):
    assert member in ZipFile(io.BytesIO(client.get(submit(page, **fields) + "result.zip").content)).namelist()


def test_downloads_count_against_the_rate_limit(client, settings, submit):
    settings.RATE_LIMIT = 1
    response = client.get(submit(motifs=CTCF) + "1/1/alignment.svg")
    assert response.status_code == 429
    assert int(response["Retry-After"]) > 0


@pytest.mark.slow
@pytest.mark.usefixtures("few_figures")
def test_a_zip_says_which_figures_it_leaves_out(client, submit, monkeypatch):
    monkeypatch.setattr(files, "_ZIPPED_QUERIES", 1)
    url = submit(motifs=FIVE)
    archive = ZipFile(io.BytesIO(client.get(url + "result.zip").content))
    assert {name.split("/")[1] for name in archive.namelist() if name.startswith("figures/")} == {
        "1-MA0099.4"
    }
    assert "only the first 1 motif" in archive.read("README.txt").decode()
    assert "only the first 1 motif" in client.get(url).text


@pytest.mark.slow
@pytest.mark.parametrize(
    "path", ["matches.csv", "result.zip", "1/jaccard.csv", "2/1/alignment.svg", "", "1/", "edit/"]
)
@pytest.mark.usefixtures("few_figures")
def test_a_result_that_is_deleted_while_it_is_read_is_not_found(client, submit, monkeypatch, path):
    load, url = store.load_present, submit(motifs=FIVE)
    reads = []
    monkeypatch.setattr(store, "load_present", lambda *arguments: reads.append(1) or load(*arguments))
    assert client.get(url + path).status_code == 200
    for doomed in {0, len(reads) // 2, len(reads) - 1}:
        turns = count()

        def load_after_deleting(*arguments, turns=turns, doomed=doomed):
            if next(turns) == doomed:
                Result.objects.all().delete()
            return load(*arguments)

        with transaction.atomic():
            monkeypatch.setattr(store, "load_present", load_after_deleting)
            # The last read of a page may be of its curves, which it can compute again.
            assert client.get(url + path).status_code in ((404,) if doomed == 0 else (200, 404))
            transaction.set_rollback(True)
