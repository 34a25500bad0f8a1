import csv
import gzip
import io
import json
from zipfile import ZipFile

import pytest
from django.core import management, serializers

from motifweb.models import Result
from motifweb.results.records import FORMAT_VERSION
from tests.motifweb.site.released import FOLDER, api_url, explanations


def cells(name, text):
    return list(csv.reader(io.StringIO(text))) if name.endswith(".csv") else [[text]]


def holds(now, then):
    """Later versions may add keys."""
    if isinstance(then, dict):
        return all(holds(now[key], value) for key, value in then.items())
    return len(now) == len(then) and all(map(holds, now, then)) if isinstance(then, list) else now == then


@pytest.mark.slow
@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
@pytest.mark.usefixtures("few_figures")
def test_results_of_every_released_format_open_with_the_same_numbers(client, version):
    fixture = json.loads(gzip.decompress((FOLDER / f"format-{version}.json.gz").read_bytes()))
    for row in serializers.deserialize("json", fixture["rows"]):
        if hasattr(row.object, "data"):
            row.object.pk = None
        row.save()
    assert {result.kind for result in Result.objects.all()} == set(Result.Kind.values)
    for result in Result.objects.all():
        url, shown = result.get_absolute_url(), fixture["shown"][result.id]
        for name, text in shown["tables"].items():
            then, now = cells(name, text), cells(name, client.get(url + name).text)
            # Later versions may add columns on the right.
            assert [row[: len(then[0])] for row in now] == then
        assert explanations(result) == pytest.approx(shown["explanations"], rel=1e-5)
        assert holds(client.get(api_url(result)).json(), shown.get("api", {}))
        if result.kind == "search":
            page = client.get(url).text
            assert ("Search again for an answer" in page) == (version == 1)
            assert ('class="card identity' in page or "summing-up" in page) == (version > 1)
        pages = [url, url + "edit/", api_url(result)]
        pages += [url + "1/", url + "1/1/"] if result.kind == "search" else []
        assert [client.get(page).status_code for page in pages] == [200] * len(pages)
    # A zip draws every figure, which is slow. So take one result of each kind, and a run.
    for result in {
        (each.kind, each.summary.get("query_count", 1) > 1): each for each in Result.objects.all()
    }.values():
        archive = ZipFile(io.BytesIO(client.get(result.get_absolute_url() + "result.zip").content))
        assert "input/options.json" in archive.namelist()


def test_the_models_need_no_new_migration():
    output = io.StringIO()
    management.call_command("makemigrations", "--check", "--dry-run", stdout=output)
    assert "No changes" in output.getvalue()
