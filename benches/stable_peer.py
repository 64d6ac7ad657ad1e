"""Solves one input with the package `matching`: `stable_peer.py FOLDER`.

Prints JSON with each placed student's project, and the seconds that the package spends on building and on solving.
"""

import json
import sys
import time
import warnings
from collections import defaultdict
from pathlib import Path

from matching.games import StudentAllocation
from peers import ranked, table


def main(folder: Path) -> None:
    projects = table(folder / "projects.csv")
    lists = {row["Student"]: ranked(row, "Choice") for row in table(folder / "students.csv")}
    rankings: dict[str, list[str]] = defaultdict(list)
    for row in sorted(table(folder / "rankings.csv"), key=lambda row: int(row["Rank"])):
        rankings[row["Supervisor"]].append(row["Student"])
    loads = {row["Supervisor"]: int(row["Max"]) for row in table(folder / "supervisors.csv")}

    # The package wants no project that nobody lists, and it copies its players by recursion.
    wanted = {project for listed in lists.values() for project in listed}
    projects = [row for row in projects if row["Project"] in wanted]
    sys.setrecursionlimit(1_000_000)
    warnings.simplefilter("ignore")
    began = time.perf_counter()
    game = StudentAllocation.create_from_dictionaries(
        lists,
        dict(rankings),
        {row["Project"]: row["Supervisor"] for row in projects},
        {row["Project"]: int(row["Max"]) for row in projects},
        {name: loads[name] for name in rankings},
    )
    built = time.perf_counter()
    found = game.solve(optimal="student")
    seconds = {"building": built - began, "solving": time.perf_counter() - built}
    places = {student.name: project.name for project, students in found.items() for student in students}
    print(json.dumps({**seconds, "places": places}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
