from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from motifweb.management.commands import purge_results
from motifweb.models import Result, ResultPart

AGES = (0, 29, 31, 400, 401)


@pytest.fixture(autouse=True)
def _results(db):
    for days in AGES:
        result = Result.objects.create(id=str(days), kind="search", format_version=1, summary={})
        ResultPart.objects.create(result=result, name="input", data=b"")
        Result.objects.filter(id=result.id).update(created=timezone.now() - timedelta(days=days))


def purge(*arguments):
    call_command("purge_results", *arguments, stdout=(output := StringIO()))
    return output.getvalue()


def test_old_results_go_with_their_parts_and_newer_ones_stay(monkeypatch):
    monkeypatch.setattr(purge_results, "BATCH", 2)
    assert purge("--older-than", "30").startswith("Deleted 3 of 5 results")
    assert sorted(Result.objects.values_list("id", flat=True)) == ["0", "29"]
    assert sorted(ResultPart.objects.values_list("result", flat=True)) == ["0", "29"]


def test_a_dry_run_only_counts():
    assert purge("--older-than", "30", "--dry-run").startswith("Would delete 3 of 5 results")
    assert Result.objects.count() == len(AGES)


@pytest.mark.parametrize("arguments", [[], ["--older-than=-1"], ["--older-than", "99999999999"]])
def test_nothing_is_deleted_without_a_sensible_age(arguments):
    with pytest.raises(CommandError, match="--older-than"):
        purge(*arguments)
    assert Result.objects.count() == len(AGES)
