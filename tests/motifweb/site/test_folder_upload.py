import json

import pytest

from comparison.io.limits import MOST_FILES
from tests.comparison.io.finder_files import homer_folder


def test_the_browser_is_told_which_files_to_send(client):
    response = client.post("/folder/", {"paths": json.dumps([*homer_folder(2), ".git/config"])})
    assert response.json() == {"needed": ["homerResults/motif1.motif", "homerResults/motif2.motif"]}


@pytest.mark.parametrize(
    ("paths", "status"),
    [("", 400), ("[1]", 400), ("[" * 9999, 400), (json.dumps(["a"] * (MOST_FILES + 1)), 413)],
    ids=["empty", "numbers", "deep", "many"],
)
def test_a_bad_list_of_paths_is_refused_with_a_sentence(client, paths, status):
    response = client.post("/folder/", {"paths": paths})
    assert (response.status_code, list(response.json())) == (status, ["error"])
