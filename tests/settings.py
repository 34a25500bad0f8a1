"""The site's own settings, kept away from the data and the configuration of whoever runs the tests."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

for _name in [name for name in os.environ if name.startswith("MOTIFWEB_")]:
    del os.environ[_name]
_scratch = tempfile.mkdtemp(prefix="motifweb-tests-")
atexit.register(shutil.rmtree, _scratch, ignore_errors=True)
os.environ["MOTIFWEB_DATA_DIR"] = _scratch
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Idle threads spin, on cores that other tests need.
if "PYTEST_XDIST_WORKER" in os.environ:
    os.environ["DATABASE_URL"] = os.environ.get("DATABASE_URL_OF_TESTS", "")

from motifweb.settings import *  # noqa: E402, F403
from motifweb.settings import ALLOWED_HOSTS, DATABASES  # noqa: E402

# Tests make databases of their own on this server. No process that they start may inherit the one it names.
# Only pytest's own workers get it, under another name.
DATABASE_SERVER_URL = os.environ["DATABASE_URL_OF_TESTS"] = os.environ.pop("DATABASE_URL", "")

ALLOWED_HOSTS = [*ALLOWED_HOSTS, "testserver"]
if "sqlite" in DATABASES["default"]["ENGINE"]:
    DATABASE_SERVER_URL = ""
    # A file, since locks and the write-ahead log do not work in memory as they do in service.
    DATABASES["default"]["TEST"] = {"NAME": str(Path(_scratch) / "test.sqlite3")}
