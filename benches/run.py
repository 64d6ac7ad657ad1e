#!/usr/bin/env python3
"""Measures matchdesk beside HiGHS and OR-Tools, and prints a table. Needs Linux and Python 3.10.

Exit status: 0 if every row holds, 1 if one misses its target, 2 if something fails or a result is wrong.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True

from bench import TARGET, Bench, Mismatch  # noqa: E402
from rows import rows  # noqa: E402


def numbers(text: str) -> tuple[int, ...]:
    return tuple(map(int, text.split(",")))


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Rows: " + ", ".join(name for name, _ in rows()))
    parser.add_argument("rows", nargs="*", metavar="ROW", help="a row, or its beginning such as nested/500; default: all")
    parser.add_argument("--seeds", type=numbers, default="1,2,3", help="default: %(default)s")
    parser.add_argument(
        "--inputs",
        type=Path,
        default=TARGET / "bench" / "inputs",
        metavar="DIR",
        help="holds folders named KIND-STUDENTS-SEED; those that are missing are made",
    )
    parser.add_argument("--program", type=Path, metavar="FILE", help="measure this binary instead of building one")
    parser.add_argument("--python", type=Path, metavar="FILE", help="a Python that already has scipy, ortools and matching")
    options = parser.parse_args()
    for asked in options.rows:
        if not any(picks(asked, name) for name, _ in rows()):
            parser.error(f"there is no row {asked}; --help lists them")
    return options


def picks(asked: str, name: str) -> bool:
    return f"{name}/".startswith(f"{asked}/")


def build() -> Path:
    if subprocess.call(["cargo", "build", "--release", "--locked", "--target-dir", TARGET], cwd=TARGET.parent):
        sys.exit(2)
    return TARGET / "release" / "matchdesk"


def main() -> int:
    options, all_hold = arguments(), True
    program = options.program.resolve() if options.program else build()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(program, options.inputs, options.seeds, options.python, Path(scratch))
        print("| Input | Target | Measured | Peak memory | Holds |\n|---|---|---|---|---|", flush=True)
        for name, measure in rows():
            if options.rows and not any(picks(asked, name) for asked in options.rows):
                continue
            try:
                line = measure(bench)
            except (Mismatch, subprocess.CalledProcessError) as error:
                print(f"{name}: {error}", file=sys.stderr)
                return 2
            all_hold &= line.holds
            cells = [line.subject, line.target, line.measured, f"{line.megabytes:,.0f} MB", "yes" if line.holds else "NO"]
            print(f"| {' | '.join(cells)} |", flush=True)
    return 0 if all_hold else 1


if __name__ == "__main__":
    sys.exit(main())
