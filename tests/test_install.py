"""The wheel, installed away from the checkout."""

import subprocess
import sys

from comparison.tomtom import METRICS
from motifweb.server.environment import PACKAGE
from tests.server import Server
from tests.visitor import Visitor, local_links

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


def test_an_installed_wheel_compiles_once_and_serves_searches_with_styles_and_databases(tmp_path):
    installed = tmp_path.resolve() / "installed"
    python("build", "--no-isolation", "--outdir", tmp_path, PACKAGE.parent)  # By way of the source archive.
    python("pip", "install", "--no-deps", "--no-index", "--target", installed, *tmp_path.glob("*.whl"))

    def kernels():
        return {path: path.stat().st_mtime_ns for path in installed.rglob("*.nbc")}

    server = Server(tmp_path / "data", [sys.executable, "-c", RUN_INSTALLED, str(installed)])
    server.env.pop("NUMBA_CACHE_DIR", None)
    with server:
        compiled = kernels()
        assert compiled
        visitor = Visitor(server.restart().url)
        page = visitor.submit("TGASTCA")
        assert "JUN" in page.text
        assets = [link for link in local_links(page.text) if link.startswith("/static/")]
        assert any(".css" in link for link in assets)
        assert {visitor.get(link).status_code for link in assets} == {200}
        assert visitor.get(f"{page.url}1/1/alignment.svg").status_code == 200
        choices = [
            *({"metric": metric} for metric in METRICS),
            {"null": "hmm"},
            {"complete": False},
            {"method": "jaccard"},
            {"databases": ["hocomoco14-core", "jaspar2026-core"]},
        ]
        for choice in choices:
            assert visitor.search("ATGASTCAT", **choice)["results"][0]["matches"], choice
        assert kernels() == compiled, "a visitor waited for the compiler"
