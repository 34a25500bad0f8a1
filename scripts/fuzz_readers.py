"""Fuzz the motif readers with Atheris (pip install atheris), starting from the tests' samples.

    python -m scripts.fuzz_readers -max_total_time=300
    python -m scripts.fuzz_readers hdf5 120

The first form's arguments go to libFuzzer; the second damages an HDF5 file for so many seconds.
Each finding is saved as a file; make it a case in tests/comparison/io.
"""

import gzip
import pkgutil
import random
import sys
import tempfile
import time
import warnings
from importlib import import_module
from pathlib import Path
from typing import Any

OPTIONS: list[dict[str, Any]] = [
    {},
    {"skip_broken": True},
    {"alphabet": "protein", "lines": "sites"},
    {"values": "energies", "max_width": 8, "skip_wide": True},
    {"values": "log-odds"},
    {"values": "contributions"},
    {"alphabet": "rna", "layout": "columns", "lines": "motifs"},
]


def check(data: str | bytes) -> None:
    """Raises unless the input is refused with a clean message, or gives motifs that survive being written."""
    # Imported here so that Atheris can instrument the package first.
    from comparison import FormatError, LimitError, parse_motifs, write_motifs

    with warnings.catch_warnings(action="error"):
        try:
            reading = parse_motifs(data, max_bytes=10**6, max_motifs=100, **OPTIONS[len(data) % len(OPTIONS)])
        except (FormatError, LimitError) as error:
            message = str(error)
            assert message.isprintable(), repr(message)
            assert len(message) < 900, message
            return
        assert all(note.isprintable() for note in reading.warnings), reading.warnings
        assert len({motif.id for motif in reading.motifs}) == len(reading.motifs)
        for motif in reading.motifs[:3]:
            assert motif.id
            assert (motif.id + motif.name).isprintable()
            assert motif.probabilities.min() >= 0
            assert abs(motif.probabilities.sum(axis=1) - 1).max() < 1e-9
            (again,) = parse_motifs(write_motifs(motif)).motifs
            assert abs(again.probabilities - motif.probabilities).max() < 1e-6


def seeds() -> list[bytes]:
    samples = import_module("tests.comparison.io.samples")
    texts = [text for text, *_ in samples.SAMPLES.values()]
    texts += [
        "5'-TGA[CG]N{3}TCA-3'",
        "C-x(2)-{P}-H.",
        "a\tTGASTCA\nb\tCACGTG",
        '"";"A";"C";"G";"T"\n"1";0,7;0,1;0,1;0,1',
    ]
    texts += [str(samples.P), "  [,1] [,2]\nA 1 2\nC 3 4\nG 5 6\nT 7 8\n  [,3]\nA 1\nC 2\nG 3\nT 4"]
    texts += ["id,base,1,2\n" + "".join(f"m,{letter},1,2\n" for letter in "ACGT")]
    texts += ["pos,base,value\n" + "".join(f"{n},{letter},1\n" for n in "12" for letter in "ACGT")]
    texts += [*samples.ENRICHMENT_TABLES.values(), "GATA1, MYB\nSTAT1_MA0137.3", "RxRxx(pS/pT)\nRRxS[+80]"]
    files = [text.encode() for text in texts]
    reported = Path(samples.__file__ or "").with_name("reported")
    files += [path.read_bytes() for path in sorted(reported.iterdir())]
    return [
        *files,
        gzip.compress(files[0]),
        samples.zipped({"a": files[0]}),
        samples.sheet("<row><c><v>1</v></c></row>"),
        samples.npy(samples.P),
        samples.zipped({"a.npy": samples.npy([samples.COUNTS.T] * 2)}),
    ]


def mutate_hdf5(seconds: float) -> None:
    """HDF5 is read by another process, where coverage cannot be followed, so its bytes change at random."""
    sound = import_module("tests.comparison.io.samples").modisco({"pos_patterns/pattern_0": 9})
    used = [at for at, byte in enumerate(sound) if byte and at >= 8]
    end, runs = time.monotonic() + seconds, 0
    while time.monotonic() < end:
        data = bytearray(sound)
        for at in random.sample(used, random.choice([1, 2, 8])):
            data[at + random.randrange(min(8, len(data) - at))] = random.choice(
                [0, 1, 255, random.randrange(256)]
            )
        try:
            check(bytes(data))
        except Exception:
            Path("crash.h5").write_bytes(data)
            raise
        runs += 1
    print(f"Done {runs} runs")


def main() -> None:
    if sys.argv[1:2] == ["hdf5"]:
        mutate_hdf5(float(sys.argv[2]))
        return
    import atheris

    with atheris.instrument_imports(include=["comparison.io"]):
        package = import_module("comparison.io")
        for module in pkgutil.walk_packages(package.__path__, "comparison.io."):
            import_module(module.name)
    corpus = Path(tempfile.mkdtemp(prefix="motif-corpus-"))
    for number, seed in enumerate(seeds()):
        (corpus / str(number)).write_bytes(seed)
    atheris.Setup([sys.argv[0], "-timeout=5", "-max_len=4096", *sys.argv[1:], str(corpus)], check)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
