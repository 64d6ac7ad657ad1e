"""Runs the program and its peers, and measures them.

A child's peak memory starts at its parent's, so this process stays small: inputs are made and peers
are run in processes of their own, and a large result is never loaded.
"""

import functools
import json
import os
import re
import subprocess
import sys
import tempfile
import time
import venv
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
TARGET = HERE.parent / "target"
# A measurement is repeated until it has had this many seconds, or this many runs.
PATIENCE, MOST_RUNS = 3.0, 15


class Mismatch(Exception):
    """A result is wrong, so its time means nothing."""


@dataclass(frozen=True)
class Run:
    """Times in seconds, each the least of the repeats."""

    whole: float
    solve: float
    megabytes: float
    # The JSON's fields before its first list: status, objective, bound.
    head: dict[str, str | float]


def timings(text: str, name: str) -> list[float]:
    return [float(seconds) for seconds in re.findall(rf"^{name} ([\d.]+)\s*$", text, re.MULTILINE)]


@dataclass(frozen=True)
class Bench:
    program: Path
    inputs: Path
    seeds: tuple[int, ...]
    python: Path | None
    scratch: Path

    def folder(self, kind: str, students: int, seed: int) -> Path:
        folder = self.inputs / f"{kind}-{students}-{seed}"
        if not folder.exists():
            subprocess.run([sys.executable, HERE / "inputs.py", kind, str(students), str(seed), folder], check=True)
        return folder

    def folders(self, kind: str, students: int) -> list[Path]:
        return [self.folder(kind, students, seed) for seed in self.seeds]

    def environment(self, config: Path | None = None) -> dict[str, str]:
        return {**os.environ, "MATCHDESK_CONFIG_DIR": str(config or self.scratch), "TERM": "xterm-256color"}

    def once(self, *arguments: str | Path, config: Path | None = None) -> Run:
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile("w+") as errors:
            command, began = [self.program, *arguments, "--json", "--timings"], time.perf_counter()
            child = subprocess.Popen(command, stdout=output, stderr=errors, env=self.environment(config))
            _, status, usage = os.wait4(child.pid, 0)
            whole, child.returncode = time.perf_counter() - began, status
            output.seek(0)
            errors.seek(0)
            start, notes = output.read(1000).decode(errors="replace"), errors.read()
        if status != 0:
            raise Mismatch(f"matchdesk {' '.join(map(str, arguments))} failed: {notes}")
        head = json.loads(start.partition("[")[0] + "null}")
        return Run(whole, timings(notes, "solve")[0], usage.ru_maxrss / 1024, head)

    def run(self, *arguments: str | Path) -> Run:
        runs = [self.once(*arguments)]
        while len(runs) < MOST_RUNS and sum(run.whole for run in runs) < PATIENCE:
            runs.append(self.once(*arguments))
        whole, solve = min(run.whole for run in runs), min(run.solve for run in runs)
        return Run(whole, solve, max(run.megabytes for run in runs), runs[0].head)

    def optimum(self, folder: Path) -> Run:
        run = self.run("solve", folder)
        if run.head["status"] != "optimal":
            raise Mismatch(f"{folder.name} is not proven optimal")
        return run

    def ask_peer(self, script: str, *arguments: str | Path) -> str:
        return subprocess.check_output([self.python or peers_python(), "-B", HERE / script, *arguments], text=True)

    def race(self, peer: str, folder: Path, repeats: int) -> tuple[Run, float]:
        """Our run, and the seconds that the peer needs for the same objective."""
        objective, seconds = map(float, self.ask_peer("peers.py", peer, folder, str(repeats)).split()[-2:])
        ours = self.optimum(folder)
        if ours.head["objective"] != objective:
            raise Mismatch(f"{folder.name}: matchdesk has {ours.head['objective']}, {peer} has {objective}")
        return ours, seconds

    def places(self, folder: Path, *flags: str) -> dict[str, str | None]:
        command = [self.program, "solve", folder, "--json", *flags]
        output = subprocess.run(command, capture_output=True, env=self.environment())
        return {entry["student"]: entry["place"] for entry in json.loads(output.stdout)["assignments"]}

    def unmatched(self, folder: Path) -> list[str]:
        return [student for student, place in self.places(folder).items() if place is None]


@functools.cache
def peers_python() -> Path:
    """A Python with HiGHS, OR-Tools and `matching`, installed under `target` on first use."""
    python = TARGET / "bench" / "venv" / "bin" / "python"
    if not python.exists() or subprocess.run([python, "-c", "import scipy, ortools, matching"], capture_output=True).returncode:
        print("Installing the peers.", file=sys.stderr)
        venv.create(python.parents[1], with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", "-r", HERE / "requirements.txt"], check=True)
    return python
