"""The wheel, installed away from the checkout."""

import shutil
import subprocess
import sys
import zipfile

import pytest

from comparison.kernel import folders
from comparison.library import bundled_catalogue
from motifweb.server.environment import PACKAGE
from tests.server import Server
from tests.visitor import Visitor, local_links

pytestmark = pytest.mark.slow

# Fails unless the code and the assets are the installed ones. The checkout is importable too.
RUN_INSTALLED = """
import sys
installed = sys.argv.pop(1)
sys.path.insert(0, installed)
import comparison
from motifweb.cli import main
from motifweb.server.environment import asset_folder
assert all(str(path).startswith(installed) for path in (comparison.__file__, asset_folder("static")))
sys.exit(main())
"""


def python(*arguments):
    subprocess.run([sys.executable, "-m", *arguments], check=True)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    python("build", "--no-isolation", "--outdir", folder, PACKAGE.parent)  # By way of the source archive.
    (path,) = folder.glob("*.whl")
    return path


def test_the_wheel_holds_the_bundled_data_with_its_licences_and_no_other_collection(wheel):
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
        (listed,) = [
            name for name in names if ".dist-info/" in name and name.endswith("library/data/LICENSES.md")
        ]
        licences = archive.read(listed).decode()
    data = {name for name in names if name.startswith("comparison/library/") and not name.endswith(".py")}
    files = {f"{info.part_of or info.name}.motifs" for info in bundled_catalogue().databases.values()}
    files |= {"human-genes.json.gz", "labelled-genes.tsv", "yeast-genes.tsv"}
    assert data == {f"comparison/library/data/{file}" for file in (*files, "LICENSES.md")}
    assert [file for file in files if f"`{file}`" not in licences] == []
    assert [name for name in {*names} - data if name.endswith((".motifs", ".pfm", ".h5", "_pwm.txt"))] == []


def test_an_installed_wheel_compiles_what_it_lacks_and_serves_searches_with_styles_and_databases(
    tmp_path, wheel
):
    installed = tmp_path.resolve() / "installed"
    python("pip", "install", "--no-deps", "--no-index", "--target", installed, wheel)
    # Compiling every kernel takes a minute, so it gets all of the checkout's but one module's.
    cache = installed / "comparison" / "__pycache__"
    for path in folders.INSTALL.glob("*.nbc"):
        if not path.name.startswith("letter_sums."):
            shutil.copy(path, cache)

    server = Server(
        tmp_path / "data", [sys.executable, "-c", RUN_INSTALLED, str(installed)], MOTIFWEB_PROCESSES=1
    )
    server.env.pop("NUMBA_CACHE_DIR", None)
    with server:
        assert list(cache.glob("letter_sums.*.nbc"))
        visitor = Visitor(server.url)
        page = visitor.submit("TGASTCA")
        assert "JUN" in page.text
        assets = [link for link in local_links(page.text) if link.startswith("/static/")]
        assert any(".css" in link for link in assets)
        assert {visitor.get(link).status_code for link in assets} == {200}
        assert visitor.get(f"{page.url}1/1/alignment.svg").status_code == 200
        for text, name in (
            ("ATGASTCAT", "hocomoco14-core"),
            ("CAGCTGTT", "jaspar2026-unvalidated"),
            ("TATAAAAG", "jaspar2020-polii"),
            ("CUACCUCA", "mirbase22-human"),
        ):
            assert visitor.search(text, databases=[name])["results"][0]["matches"], name
