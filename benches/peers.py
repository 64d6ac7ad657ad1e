"""Solves one input with another solver: `peers.py highs|ortools|scipy FOLDER REPEATS`.

Prints the objective and the fewest seconds spent inside the solver's own call. Reading and modelling
are not timed, quotas that cannot bind are left out, and no ties are broken: all in the peer's favour.
It knows the benchmark's own settings and tidy CSV files only, and tells the kind from the folder's name.
"""

import csv
import sys
import time
from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

Row = dict[str, str]
UNMATCHED_COST = 1000
TOP_CATEGORIES = 2
SEMESTER_MONTHS = 5


@dataclass
class Model:
    """One entry per option in `owners`, `costs` and `quotas`. Quotas come innermost first."""

    owners: list[int] = field(default_factory=list)
    costs: list[int] = field(default_factory=list)
    quotas: list[list[Hashable]] = field(default_factory=list)
    bounds: dict[Hashable, tuple[int, int]] = field(default_factory=dict)

    def offer(self, student: int, cost: int, quotas: list[Hashable]) -> None:
        self.owners.append(student)
        self.costs.append(cost)
        self.quotas.append(quotas)

    def numbered(self) -> tuple[list[list[int]], list[tuple[int, int]]]:
        """Each option's quotas and each quota's bounds, without the quotas that cannot bind."""
        wanted = Counter(quota for quotas in self.quotas for quota in quotas)
        kept = {quota: bounds for quota, bounds in self.bounds.items() if bounds[0] or wanted[quota] > bounds[1]}
        number = {quota: index for index, quota in enumerate(kept)}
        return [[number[quota] for quota in quotas if quota in kept] for quotas in self.quotas], list(kept.values())


def table(path: Path) -> list[Row]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def ranked(row: Row, *prefixes: str) -> list[str]:
    cells = (cell for header, cell in row.items() if header.startswith(prefixes) and cell not in ("", "0"))
    return list(dict.fromkeys(cells))


def caps(offer: Row, student: Row, faculty: str, semester: str) -> dict[Hashable, int]:
    """The caps that a student counts against in one row of an agreement."""
    by_semester = {name: int(offer[f"Nr of agreed spots in {name} sem."] or 0) for name in ("1st", "2nd")}
    by_faculty = {header.split()[-1]: int(cell or 0) for header, cell in offer.items() if "spots/seats for" in header}
    cells = {
        f"programme {offer['Abbr. of study field']}": offer["Max # programme"],
        f"faculty {faculty}": by_faculty[faculty] if any(by_faculty.values()) else "",
        f"level {student['Study level']}": offer[f"Max # {student['Study level']}"],
        "total": by_semester[semester] if any(by_semester.values()) else offer["Total #"],
    }
    return {(offer["ID"], semester, name): int(cell) for name, cell in cells.items() if cell != ""}


def exchange(folder: Path) -> Model:
    offers = {(row["ID"], row["Abbr. of study field"]): row for row in table(folder / "agreements.csv")}
    faculties = {row["Study field"]: row["Faculty"] for row in table(folder / "faculties.csv")}
    model, full_year = Model(), ["1st", "2nd"] if folder.name.startswith("tight") else ["1st"]
    for index, student in enumerate(table(folder / "students.csv")):
        semesters = full_year if student["Semester"].startswith("Full") else [student["Semester"][:3]]
        listed, faculty = ranked(student, "Agreement-ID"), faculties[student["Study field"].rsplit(" (", 1)[0]]
        for rank, agreement in enumerate(listed, 1):
            if offer := offers.get((agreement, student["Abbreviation of study field"])):
                counted = {quota: cap for semester in semesters for quota, cap in caps(offer, student, faculty, semester).items()}
                model.bounds.update((quota, (0, cap)) for quota, cap in counted.items())
                model.offer(index, rank, list(counted))
        is_full = len(listed) == sum(header.startswith("Agreement-ID") for header in student)
        model.offer(index, UNMATCHED_COST if is_full else len(listed) + 1, [])
    return model


def merit(folder: Path) -> Model:
    """Months are counted in semesters, so a full-year student names that quota twice."""
    partners, model = {row["ID"]: row for row in table(folder / "agreements.csv")}, Model()
    for index, student in enumerate(table(folder / "students.csv")):
        term, spoken = student["Semester"], dict(map(str.split, student["Languages"].split(";")))
        for rank, partner in enumerate(map(partners.__getitem__, ranked(student, "Choice")), 1):
            needed = [item.split() for item in partner["Language"].split(";") if item]
            # The names of the levels sort as the levels do.
            speaks = not needed or any(spoken.get(tongue, "") >= level for tongue, level in needed)
            if not speaks or float(student["GPA"]) < float(partner["Min GPA"] or 0):
                continue
            for start in (1, 2) if term == "either" else (2,) if term.startswith("2") else (1,):
                limits = [(start, int(partner["Total #"]))]
                if partner["Max # per year"]:
                    limits.append(("year", int(partner["Max # per year"])))
                if partner["Total months"]:
                    limits += [("months", int(partner["Total months"]) // SEMESTER_MONTHS)] * (1 + (term == "Full year"))
                model.bounds.update(((partner["ID"], name), (0, most)) for name, most in limits)
                model.offer(index, rank, [(partner["ID"], name) for name, _ in limits])
        model.offer(index, UNMATCHED_COST, [])
    return model


def projects(folder: Path) -> tuple[int, float]:
    """A sparse flow for OR-Tools. A student has an arc to each choice, and to a hub for each set of their categories.

    Large weights put being placed before being satisfied, and that before the score.
    """
    supervisors, students = table(folder / "supervisors.csv"), table(folder / "students.csv")
    teaches = {row["Supervisor"]: set(map(str.strip, row["Categories"].split(";"))) for row in supervisors}
    lists = [ranked(student, "Choice", "Supervisor") for student in students]
    longest, flow, nodes = max(map(len, lists)), SimpleMinCostFlow(), {}
    unsatisfied = len(students) * (longest + TOP_CATEGORIES**2)

    def node(name: Hashable) -> int:
        return nodes.setdefault(name, len(nodes))

    def hub(categories: frozenset[str]) -> int:
        if categories not in nodes:
            for name in (name for name, own in teaches.items() if categories <= own):
                flow.add_arc_with_capacity_and_unit_cost(node(categories), node(name), len(students), 0)
        return node(categories)

    for row in supervisors:
        flow.add_arc_with_capacity_and_unit_cost(node(row["Supervisor"]), node(None), int(row["Max"]) - int(row["Min"]), 0)
        flow.set_node_supply(node(row["Supervisor"]), -int(row["Min"]))
    flow.set_node_supply(node(None), sum(int(row["Min"]) for row in supervisors) - len(students))
    for index, (student, listed) in enumerate(zip(students, lists)):
        points = {category: TOP_CATEGORIES - rank for rank, category in enumerate(ranked(student, "Category")[:TOP_CATEGORIES])}
        scores = {node(name): longest - rank + sum(points.get(own, 0) for own in teaches[name]) for rank, name in enumerate(listed)}
        for some in (some for size in range(len(points) + 1) for some in combinations(points, size)):
            scores[hub(frozenset(some))] = sum(map(points.__getitem__, some))
        for target, score in scores.items():
            flow.add_arc_with_capacity_and_unit_cost(node(index), target, 1, -score if score else unsatisfied)
        flow.add_arc_with_capacity_and_unit_cost(node(index), node(None), 1, unsatisfied * (len(students) + 1))
        flow.set_node_supply(node(index), 1)
    cost, spent = timed_flow(flow)
    return -cost % unsatisfied, spent


def matrix(folder: Path) -> tuple[int, float]:
    from scipy.optimize import linear_sum_assignment

    ranks = np.array([[float(cell) for cell in list(row.values())[1:]] for row in table(folder / "students.csv")])
    began = time.perf_counter()
    chosen = linear_sum_assignment(ranks)
    spent = time.perf_counter() - began
    return round((ranks.max() + 1 - ranks[chosen]).sum()), spent


def highs(model: Model) -> tuple[int, float]:
    """An integer program with a variable for each option."""
    from scipy.optimize import LinearConstraint, milp
    from scipy.sparse import csr_matrix

    quotas, bounds = model.numbered()
    students = model.owners[-1] + 1
    columns = [[owner, *(students + quota for quota in own)] for owner, own in zip(model.owners, quotas)]
    starts = np.cumsum([0, *map(len, columns)])
    shape = (len(columns), students + len(bounds))
    matrix = csr_matrix((np.ones(starts[-1]), np.concatenate(columns), starts), shape=shape).T
    matrix.sum_duplicates()
    low, high = np.array([(1, 1)] * students + bounds).T
    costs, constraint = np.array(model.costs), LinearConstraint(matrix, low, high)
    began = time.perf_counter()
    result = milp(costs, integrality=1, bounds=(0, 1), constraints=constraint, options={"mip_rel_gap": 0})
    spent = time.perf_counter() - began
    if result.status != 0:
        sys.exit(f"HiGHS found no optimum: {result.message}")
    return round(result.fun), spent


def ortools(model: Model) -> tuple[int, float]:
    """Student → innermost quota → … → sink."""
    quotas, bounds = model.numbered()
    sink, students, flow = len(bounds), model.owners[-1] + 1, SimpleMinCostFlow()
    steps = dict.fromkeys(step for own in quotas for step in zip(own, [*own[1:], sink]))
    if len(steps) > len(bounds):
        sys.exit("These quotas cross, so they are no flow.")
    for owner, cost, own in zip(model.owners, model.costs, quotas):
        flow.add_arc_with_capacity_and_unit_cost(sink + 1 + owner, own[0] if own else sink, 1, cost)
    for quota, outer in steps:
        flow.add_arc_with_capacity_and_unit_cost(quota, outer, bounds[quota][1], 0)
    flow.set_nodes_supplies(np.arange(sink, sink + 1 + students), np.array([-students] + [1] * students))
    return timed_flow(flow)


def timed_flow(flow: SimpleMinCostFlow) -> tuple[int, float]:
    began = time.perf_counter()
    status = flow.solve()
    spent = time.perf_counter() - began
    if status != flow.OPTIMAL:
        sys.exit(f"OR-Tools found no optimum: {status}")
    return flow.optimal_cost(), spent


def main(peer: str, folder: Path, repeats: int) -> None:
    solvers: dict[str, Callable[[Model], tuple[int, float]]] = {"highs": highs, "ortools": ortools}
    kind = folder.name.split("-")[0]
    if with_own_peer := {"projects": projects, "matrix": matrix}.get(kind):
        print(*min(with_own_peer(folder) for _ in range(repeats)))
    else:
        model = (merit if kind == "merit" else exchange)(folder)
        print(*min(solvers[peer](model) for _ in range(repeats)))


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]))
