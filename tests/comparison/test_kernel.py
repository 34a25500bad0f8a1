"""Each fault of the kernel cache, provoked on a package of two tiny kernels."""

import importlib
import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest

from comparison.kernel import NotCompiled, cache_report, cached_only, folders

OUTER = """
from comparison.kernel import kernel
from tiny import inner
from tiny.inner import scaled

@kernel()
def answer(x):
    return scaled(x) + inner.OFFSET
"""
INNER = """
import numpy as np
from comparison.kernel import kernel

OFFSET = 2
FACTORS = np.array([10, 0])
UNUSED = 1

@kernel(no_cpython_wrapper=True)
def scaled(x):
    return x * FACTORS[0]
"""
SECRET = """
from numba.extending import intrinsic
from numba.types import int64

@intrinsic
def secret(typing_context):
    def load(context, builder, signature, arguments):
        name = "_numba_hashsecret_siphash_k0"
        return builder.load(context.get_c_value(builder, context.get_value_type(int64), name))
    return int64(), load
"""
RUN = """
import ctypes, os, sys
if sys.platform == "linux" and os.getuid() == 0:  # Without its capabilities, root heeds permission bits.
    assert ctypes.CDLL(None).capset((ctypes.c_uint32 * 2)(0x20080522, 0), (ctypes.c_uint32 * 6)()) == 0
from tiny.outer import answer
{prelude}
print(answer(4), "compiled" if answer.stats.cache_misses else "loaded")
"""

pytestmark = pytest.mark.slow
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs permission bits and resource limits")


class Install:
    """The tiny package beside a copy of `comparison.kernel`, with a home and a temporary folder."""

    def __init__(self, root):
        self.site, self.home, self.temporary = (root / name for name in ("site", "home", "temporary"))
        self.cache = self.site / "comparison" / "__pycache__"
        source = Path(folders.__file__).parent
        shutil.copytree(source, self.site / "comparison" / "kernel", ignore=lambda *_: ["__pycache__"])
        for folder in (self.site / "tiny", self.cache, self.home, self.temporary):
            folder.mkdir()
        files = {"comparison/__init__": "", "tiny/__init__": "", "tiny/outer": OUTER, "tiny/inner": INNER}
        for name, text in files.items():
            (self.site / f"{name}.py").write_text(text)

    def edit(self, old, new):
        path = self.site / "tiny" / "inner.py"
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))

    def here(self):
        """Import afresh in this process, which is quicker than starting one."""
        try:
            answer = importlib.import_module("tiny.outer").answer
            return f"{answer(4)} {'compiled' if answer.stats.cache_misses else 'loaded'}"
        finally:
            for name in ("tiny", "tiny.outer", "tiny.inner"):
                del sys.modules[name]

    def process(self, prelude="", **variables):
        """Its output and its messages."""
        dropped = ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "PYTHONPATH")
        inherited = {name: value for name, value in os.environ.items() if name not in dropped}
        variables = {"HOME": self.home, "TMPDIR": self.temporary} | variables
        done = subprocess.run(
            [sys.executable, "-W", "error::UserWarning", "-c", RUN.format(prelude=prelude)],
            cwd=self.site,
            env=inherited | {name: str(value) for name, value in variables.items()},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.strip(), done.stderr


@pytest.fixture
def install(tmp_path, monkeypatch):
    install = Install(tmp_path)
    monkeypatch.syspath_prepend(install.site)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(folders, "INSTALL", install.cache)
    monkeypatch.setattr(folders, "_report", folders.CacheReport())
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(install.cache))
    yield install
    for folder in (install.cache, install.home, install.temporary):
        if folder.exists():
            folder.chmod(0o700)


def test_a_kernel_is_compiled_once_and_in_silence(install, caplog):
    assert [install.here(), install.here()] == ["42 compiled", "42 loaded"]
    assert (cache_report().folders, caplog.text) == ({install.cache}, "")


@pytest.mark.parametrize(
    ("old", "new", "outcome"),
    [
        ("OFFSET = 2", "OFFSET = 3", "43 compiled"),
        ("OFFSET = 2", "OFFSET = 2.0", "42.0 compiled"),
        ("[10, 0]", "[20, 0]", "82 compiled"),
        ("x * FACTORS", "x + FACTORS", "16 compiled"),
        ("no_cpython_wrapper=True", "inline='always'", "42 compiled"),
        ("UNUSED = 1", "# A comment, and lines that move.\n\nUNUSED = 5", "42 loaded"),
    ],
)
def test_an_edit_in_another_file_recompiles_only_what_it_changes(install, old, new, outcome):
    install.here()
    install.edit(old, new)
    assert install.here() == outcome


def test_an_upgrade_of_numba_recompiles(install, monkeypatch):
    install.here()
    monkeypatch.setattr(numba, "__version__", "99.0")
    assert install.here() == "42 compiled"


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[: len(content) // 2],
        lambda content: content[:2000] + bytes(500) + content[2500:],
    ],
    ids=["emptied", "cut short", "zeros within"],
)
def test_a_damaged_file_is_replaced(install, damage):
    install.here()
    for path in install.cache.iterdir():
        path.write_bytes(damage(path.read_bytes()))
    assert [install.here(), install.here()] == ["42 compiled", "42 loaded"]


def test_a_whole_file_that_numba_cannot_load_is_replaced(install, caplog):
    install.here()
    for path in install.cache.iterdir():
        folders.write(path.name, pickle.dumps(([], ())))
    assert [install.here(), install.here()] == ["42 compiled", "42 loaded"]
    assert "cannot keep or load its compiled code" in caplog.text


@pytest.mark.parametrize(
    "change",
    [
        lambda patch: patch.delattr("numba.core.environment.Environment"),
        lambda patch: patch.delattr("numba.core.compiler.CompileResult._reduce"),
        lambda patch: patch.setattr("numba.core.caching.NullCache.load_overload", lambda _, a, b, c=0: None),
    ],
    ids=["a class has moved", "a method is gone", "an argument is added"],
)
def test_if_numbas_private_parts_change_kernels_are_compiled_without_the_cache(
    install, monkeypatch, caplog, change
):
    install.here()
    for path in install.cache.iterdir():
        path.unlink()
    monkeypatch.delitem(sys.modules, "comparison.kernel.cache")
    change(monkeypatch)
    assert [install.here(), install.here()] == ["42 compiled"] * 2
    [record] = caplog.records
    assert f"with Numba {numba.__version__}" in record.message


def test_a_file_that_cannot_be_replaced_is_reported_once(install, caplog):
    install.here()
    for path in install.cache.iterdir():
        path.unlink()
        path.mkdir()
    assert install.here() == "42 compiled"
    assert len(caplog.records) == 1
    assert f"cannot keep its compiled code ({install.cache}: " in caplog.text


def test_a_caller_can_ask_whether_the_compiler_is_needed(install):
    with pytest.raises(NotCompiled, match="answer"), cached_only():
        install.here()
    install.here()
    with cached_only():
        assert install.here() == "42 loaded"


def test_loading_spares_numbas_implementations_unless_the_code_needs_them(install):
    spared = "assert 'numba' not in sys.modules; answer(4); assert 'numba.cpython.numbers' not in sys.modules"
    install.here()
    assert install.process(spared, NUMBA_CACHE_DIR=install.cache) == ("42 loaded", "")
    # Numba defines this symbol as it imports its implementation of hash().
    install.edit("UNUSED = 1", SECRET)
    install.edit("x * FACTORS[0]", "x * FACTORS[0] + (secret() == 1)")
    install.here()
    assert install.process(NUMBA_CACHE_DIR=install.cache) == ("42 loaded", "")


@posix_only
def test_a_cache_warmed_at_install_time_is_used_when_moved_and_read_only(install, tmp_path):
    install.here()
    install.site = install.site.rename(tmp_path / "moved")
    install.cache = install.site / "comparison" / "__pycache__"
    install.cache.chmod(0o555)
    install.home.chmod(0o555)
    assert install.process() == ("42 loaded", "")
    assert install.process(NUMBA_CACHE_DIR=tmp_path / "scratch") == ("42 loaded", "")


@posix_only
def test_a_read_only_folder_named_by_numba_cache_dir_is_used(install, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(install.home))
    install.here()
    install.home.chmod(0o555)
    assert install.process(NUMBA_CACHE_DIR=install.home) == ("42 loaded", "")


@posix_only
def test_a_read_only_install_keeps_its_code_in_the_home_folder(install):
    install.cache.chmod(0o555)
    assert install.process() == ("42 compiled", "")
    assert list(install.home.rglob("*.nbc"))
    assert install.process() == ("42 loaded", "")


@posix_only
def test_with_no_writable_home_either_it_says_so_and_uses_a_temporary_folder_of_its_own(install):
    install.cache.chmod(0o555)
    install.home.chmod(0o555)
    out, said = install.process()
    assert (out, said.count("\n")) == ("42 compiled", 1)
    assert "only in the temporary folder" in said
    assert install.process() == ("42 loaded", "")

    [folder] = install.temporary.iterdir()
    folder.chmod(0o777)  # Now anyone could have put code there.
    out, said = install.process()
    assert (out, said.count("\n")) == ("42 compiled", 1)
    assert "Permission denied" in said
    assert "NUMBA_CACHE_DIR" in said


@posix_only
def test_a_write_that_fails_part_way_is_reported_and_leaves_nothing(install):
    out, said = install.process("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))")
    assert (out, said.count("\n")) == ("42 compiled", 1)
    assert "File too large" in said
    assert not [path for path in install.site.parent.rglob("*") if path.suffix in (".nbc", ".draft")]


def test_an_error_in_a_callee_is_raised_by_loaded_code(install):
    install.edit(
        "return x * FACTORS[0]", "if x < 0:\n        raise ValueError('below', x)\n    return x * 10"
    )
    install.here()
    prelude = "try: answer(-1)\nexcept ValueError as error: print(error)"
    assert install.process(prelude, NUMBA_CACHE_DIR=install.cache) == ("('below', -1)\n42 loaded", "")
