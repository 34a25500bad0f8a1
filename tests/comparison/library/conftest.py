import pytest

from comparison.library import INSTALLABLE
from comparison.library.adding import install_collection
from tests.package_index import forget_pip_settings, pin_made_up_packages


@pytest.fixture(autouse=True)
def _own_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("MOTIFWEB_DATA_DIR", str(tmp_path / "data"))
    forget_pip_settings(monkeypatch)


@pytest.fixture
def packages(monkeypatch):
    return pin_made_up_packages(monkeypatch)


@pytest.fixture
def install(packages):
    return lambda name: install_collection(INSTALLABLE[name], packages[INSTALLABLE[name].package.file])
