"""Runs the benchmarks and prints one Markdown table. Exits with 1 if a target is missed or not measured."""

import argparse
import os
import platform
import sys
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from benchmarks.harness import Row, Unavailable

# These lead the table; any other section follows in alphabetical order.
_FIRST = ("tomtom", "avx2", "steps", "metrics", "scaling", "startup", "estimate")


def sections() -> list[str]:
    found = [
        path.stem for path in Path(__file__).parent.glob("*.py") if "\ndef run(" in path.read_text("utf-8")
    ]
    return [name for name in _FIRST if name in found] + sorted(set(found) - set(_FIRST))


def machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return (
        f"{models[0] if models else platform.machine()}, {os.cpu_count()} cores, {platform.system()}; "
        f"Python {platform.python_version()}, NumPy {version('numpy')}, Numba {version('numba')}."
    )


def table_line(section: str, row: Row) -> str:
    def amount(value: float) -> str:
        return f"{value:,.0f} {row.unit}" if value >= 100 else f"{value:.3g} {row.unit}"

    bounds = (("≥", row.at_least), ("≤", row.at_most))
    target = ", ".join(f"{sign} {amount(bound)}" for sign, bound in bounds if bound is not None)
    verdict = ("met" if row.met else "**missed**") if row.has_target else ""
    return f"| {section} | {row.figure} | {amount(row.value)} | {target} | {verdict} | {row.note} |"


def main() -> int:
    known = sections()
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"{', '.join(known)} (default: all)")
    chosen = parser.parse_args().sections or known
    if unknown := set(chosen) - set(known):
        parser.error(f"no section named {', '.join(sorted(unknown))}; choose from {', '.join(known)}")

    print(machine())
    print("\n| Section | Figure | Measured | Target | Verdict | Detail |\n|---|---|--:|--:|---|---|")
    all_met = True
    for section in chosen:
        try:
            for row in import_module(f"benchmarks.{section}").run():
                print(table_line(section, row), flush=True)
                all_met &= row.met
        except Unavailable as reason:
            print(f"| {section} | The rest | | | **not measured** | {reason} |", flush=True)
            all_met = False
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
