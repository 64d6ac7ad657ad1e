"""Solves an input with closures by HiGHS: `closure_peer.py FOLDER`.

Prints how many are placed, the score, and the seconds inside the solver's own call. One more student placed outweighs
every score, so one solve is enough. A place without teams has its copies as one integer, which is the faster model.
"""

import sys
import time
from collections import defaultdict
from pathlib import Path

import numpy as np
from peers import Row, ranked, table
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import lil_matrix

Terms = dict[int, int]


class Program:
    """Whole variables from 0 to their maximum, and rows that are at most a value."""

    def __init__(self) -> None:
        self.gains: list[int] = []
        self.maxima: list[int] = []
        self.rows: list[tuple[Terms, int]] = []

    def variable(self, gain: int, most: int) -> int:
        self.gains.append(gain)
        self.maxima.append(most)
        return len(self.gains) - 1

    def maximise(self) -> tuple[int, float]:
        matrix = lil_matrix((len(self.rows), len(self.gains)))
        for index, (terms, _) in enumerate(self.rows):
            matrix[index, list(terms)] = list(terms.values())
        rows = LinearConstraint(matrix.tocsr(), ub=[most for _, most in self.rows])
        began = time.perf_counter()
        found = milp(-np.array(self.gains), integrality=1, bounds=(0, self.maxima), constraints=rows, options={"mip_rel_gap": 0})
        return round(-found.fun), time.perf_counter() - began


def main(folder: Path) -> None:
    projects = {row["Project"]: row for row in table(folder / "projects.csv")}
    parties: dict[str, list[Row]] = defaultdict(list)
    for student in (students := table(folder / "students.csv")):
        parties[student.get("Joint application") or student["Student"]].append(student)
    longest = max(len(ranked(student, "Choice")) for student in students)
    per_placed, has_teams = longest * len(students) + 1, len(parties) < len(students)

    program = Program()
    runs = {
        name: [program.variable(0, 1) for _ in range(int(row["Copies"]))] if has_teams else [program.variable(0, int(row["Copies"]))]
        for name, row in projects.items()
    }
    loads: dict[int, Terms] = defaultdict(dict)
    for members in parties.values():
        options: Terms = {}
        for rank, name in enumerate(ranked(members[0], "Choice")):
            for run in runs[name] if projects[name].get("Open to", "") in ("", members[0].get("Track")) else []:
                option = program.variable(len(members) * (per_placed + longest - rank), 1)
                options[option], loads[run][option] = 1, len(members)
                program.rows.append(({option: 1, run: -1}, 0))
        program.rows.append((options, 1))
    for name, row in projects.items():
        for run in runs[name]:
            program.rows.append(({**loads[run], run: -int(row["Max"])}, 0))
            program.rows.append(({**{option: -size for option, size in loads[run].items()}, run: int(row["Min"])}, 0))
    for supervisor in table(folder / "supervisors.csv") if has_teams else []:
        own = [run for name, row in projects.items() if row["Supervisor"] == supervisor["Supervisor"] for run in runs[name]]
        program.rows.append(({option: size for run in own for option, size in loads[run].items()}, int(supervisor["Max"])))
        program.rows.append((dict.fromkeys(own, 1), int(supervisor["Max projects"])))

    total, seconds = program.maximise()
    print(*divmod(total, per_placed), seconds)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
