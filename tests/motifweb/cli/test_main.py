import os
import signal
import sys
import time
from pathlib import Path

import pytest

from comparison import __version__
from motifweb.cli import COMMANDS

LONG_SEARCH = "tomtom -text -thresh 1 jaspar2026-core jaspar2026-core"


def test_the_help_lists_every_command(motifweb):
    assert all(f"\n  {name} " in motifweb("--help").out for name in COMMANDS)


@pytest.mark.parametrize("name", [name for name in COMMANDS if name != "manage"])
def test_each_command_has_help_that_the_manual_covers(motifweb, name):
    outcome = motifweb(f"{name} --help")
    assert (outcome.status, outcome.out) == (0, motifweb(f"help {name}").out)
    flags = {line.split()[0] for line in outcome.out.splitlines() if line.startswith("  -")} - {"-h,"}
    pages = ["cli.md", "databases.md"] if name == "databases" else ["cli.md"]
    manual = "".join((Path(__file__).parents[3] / "docs" / page).read_text("utf-8") for page in pages)
    assert flags or name == "compile"
    assert [flag for flag in flags if f"{flag} " not in manual and f"{flag}`" not in manual] == []


def test_the_version_is_printed(motifweb):
    assert motifweb("--version").out == f"motifweb {__version__}\n"
    assert motifweb("tomtom -version").out == f"{__version__}\n"


def test_no_command_is_a_failure_that_shows_the_help(motifweb):
    outcome = motifweb("")
    assert outcome.status == 2
    assert "usage: motifweb" in outcome.err


def test_a_mistyped_command_gets_a_suggestion(motifweb):
    assert "Did you mean tomtom?" in motifweb("tomtm").error


def test_manage_hands_its_flags_to_django(start, tmp_path):
    environment = os.environ | {"MOTIFWEB_DATA_DIR": str(tmp_path), "DJANGO_SETTINGS_MODULE": "another.site"}
    out, _ = start("manage diffsettings --output unified", env=environment).communicate()
    assert b"+ ROOT_URLCONF = 'motifweb.urls'" in out


def test_the_commands_leave_django_matplotlib_and_the_data_folder_alone(start, tmp_path):
    Path("all.py").write_text(
        "import sys\n"
        "from motifweb.cli import main\n"
        "for line in ('tomtom queries.jaspar targets.jaspar', 'jaccard queries.jaspar targets.jaspar',\n"
        "    'cluster queries.jaspar', 'threshold --score 1 queries.jaspar', 'convert queries.jaspar'):\n"
        "    assert main(line.split()) == 0\n"
        "print({'django.db.models', 'motifweb.settings', 'matplotlib', 'distributed'} & set(sys.modules))"
    )
    environment = os.environ | {"MOTIFWEB_DATA_DIR": str(tmp_path / "data")}
    out, err = start("all.py", [sys.executable], env=environment).communicate()
    assert out.splitlines()[-1] == b"set()", err
    assert not (tmp_path / "data").exists()


def test_output_is_utf8_whatever_the_system_prefers(start):
    Path("q.txt").write_text(">β-café\nTGASTCA\n", encoding="utf-8")
    out, _ = start("convert q.txt", env=os.environ | {"PYTHONIOENCODING": "cp1252"}).communicate()
    assert "MOTIF β-café".encode() in out


def test_a_closed_pipe_ends_the_command_quietly(start):
    process = start(LONG_SEARCH)
    assert process.stdout.readline().startswith(b"Query_ID")
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_is_reported_in_one_line(start):
    with Path("/dev/full").open("w") as full:
        process = start("convert queries.jaspar", stdout=full)
    assert process.stderr.read() == b"motifweb: error: Cannot write the output: no space left on device.\n"
    assert process.wait() == 1


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_is_reported_in_one_line(start):
    # A shell's background jobs, the tests perhaps among them, are born deaf to SIGINT.
    process = start(
        f"{LONG_SEARCH} --threads 2", preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    process.stdout.readline()
    process.send_signal(signal.SIGINT)
    _, err = process.communicate()
    assert (err, process.returncode) == (b"motifweb: error: Interrupted.\n", 130)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_terminated_search_leaves_no_folder(start):
    process = start(LONG_SEARCH.replace("-text", "-o out"))
    while process.poll() is None and not any(path.stat().st_size for path in Path("out").glob("*.part")):
        time.sleep(0.02)
    process.terminate()
    assert process.wait() == 143
    assert not Path("out").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX descriptors")
def test_warnings_stay_out_of_the_results_when_standard_error_is_closed(start):
    Path("sites.txt").write_text("CACGTGAC\nTGACTCAT\n")
    out, _ = start("convert sites.txt", preexec_fn=lambda: os.close(2)).communicate()
    assert out.startswith(b"MEME version")


def test_help_version_and_convert_do_not_import_numba(start):
    lines = ["--help", "--version", *(f"{name} --help" for name in COMMANDS if name != "manage")]
    lines += ["convert queries.jaspar jaspar2026-plants OCT4 TGASTCA --trim", "manage --help"]
    Path("all.py").write_text(
        "import sys\n"
        "from motifweb.cli import main, main_as_tomtom\n"
        "assert main_as_tomtom(['-help']) == main_as_tomtom(['-version']) == 0\n"
        f"for line in {lines}:\n"
        "    assert main(line.split()) == 0 and 'numba' not in sys.modules, line\n"
    )
    process = start("all.py", [sys.executable], env=os.environ | {"MOTIFWEB_DATA_DIR": "data"})
    _, err = process.communicate()
    assert process.returncode == 0, err


@pytest.mark.parametrize(
    ("source", "status"), [("queries.jaspar", 0), ("missing.meme", 1), ("--nonsense", 2)]
)
def test_the_quick_exit_keeps_the_status_and_runs_the_libraries_clean_up(start, source, status):
    Path("program.py").write_text(
        "import atexit, sys\n"
        "from motifweb.cli import main\n"
        "status = main()\n"
        "atexit.register(print, 'cleaned', flush=True)\n"
        "sys.exit(status)"
    )
    process = start(f"program.py convert {source}", [sys.executable])
    out, _ = process.communicate()
    assert (process.returncode, out.count(b"MOTIF"), out[-8:]) == (status, 0 if status else 3, b"cleaned\n")
