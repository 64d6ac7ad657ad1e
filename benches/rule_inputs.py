"""Made-up inputs that use merit, rankings, requirements, closures and joint applications."""

from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from random import Random

from drawing import Urn, save

LEVELS = ["A1", "A2", "B1", "B2", "C1", "C2"]
TONGUES = ["English", "French", "German", "Spanish"]
TERMS = {"1st semester": 9, "2nd semester": 5, "Full year": 3, "either": 3}
CHOICES = [f"Choice {rank}" for rank in range(1, 7)]

MERIT_SETTINGS = """input.job = "exchange"
merit.order = [
    { column = "Times abroad", best = "low" },
    { sum = { GPA = 25, Interview = 0.5 } },
    { column = "Received", best = "low" },
]
require = [
    { student = "GPA", is = "at-least", place = "Min GPA" },
    { student = "Languages", is = "language", place = "Language" },
]
"""
STABLE_SETTINGS = 'projects.off_list = false\ntables."rankings.csv" = "rankings"\n'


def by_fame(places: list[str], dice: Random) -> Urn[str]:
    return Urn({place: dice.lognormvariate(0, 0.7) for place in places}, dice)


def merit(folder: Path, students: int, dice: Random) -> None:
    """Half of the partners cap months, two in three cap the year, and half ask for a grade or a language."""
    partners = [f"U{number}" for number in range(max(8, students // 4))]

    def agreement(partner: str) -> list[object]:
        seats = dice.randint(1, 4)
        per_year = seats + dice.randint(0, 1) if dice.random() < 2 / 3 else ""
        months = 5 * (seats + dice.choice([0, 2])) if dice.random() < 0.5 else ""
        grade = dice.choice([2.5, 3, 3.25]) if dice.random() < 0.6 else ""
        tongues = dice.sample(TONGUES, dice.randint(1, 2)) if dice.random() < 0.5 else []
        language = "; ".join(f"{tongue} {dice.choice(['B1', 'B2', 'C1'])}" for tongue in tongues)
        return [partner, f"University {partner}", seats, per_year, months, grade, language]

    header = ["ID", "Partner institution", "Total #", "Max # per year", "Total months", "Min GPA", "Language"]
    save(folder / "agreements.csv", header, map(agreement, partners))
    wishes, terms = by_fame(partners, dice), Urn(TERMS, dice)

    def application(number: int) -> list[object]:
        marks = [int(dice.random() < 0.1), 2.25 + dice.randint(0, 7) / 4, 10 * dice.randint(5, 10), number + 1]
        spoken = "; ".join(f"{tongue} {dice.choice(LEVELS[1:])}" for tongue in (TONGUES[0], dice.choice(TONGUES[1:])))
        return [f"S{number}", terms.draw(), *marks, spoken, *wishes.distinct(len(CHOICES))]

    header = ["Student", "Semester", "Times abroad", "GPA", "Interview", "Received", "Languages", *CHOICES]
    save(folder / "students.csv", header, map(application, range(students)))
    (folder / "matchdesk.toml").write_text(MERIT_SETTINGS)


def stable(folder: Path, students: int, dice: Random) -> None:
    """Each supervisor has three projects, and ranks all who list one of them, partly as the others do."""
    supervisors = [f"J{number}" for number in range(max(4, students // 5))]
    owners = {f"{supervisor}-{letter}": supervisor for supervisor in supervisors for letter in "abc"}
    seats = {project: dice.randint(1, 3) for project in owners}
    save(folder / "projects.csv", ["Project", "Supervisor", "Max"], ([p, owners[p], seats[p]] for p in owners))
    save(folder / "supervisors.csv", ["Supervisor", "Max"], ([name, dice.randint(3, 7)] for name in supervisors))
    wishes = by_fame(list(owners), dice)
    lists = {f"S{number}": wishes.distinct(len(CHOICES)) for number in range(students)}
    save(folder / "students.csv", ["Student", *CHOICES], ([student, *listed] for student, listed in lists.items()))

    opinions: dict[str, list[tuple[float, str]]] = defaultdict(list)
    for student, listed in lists.items():
        talent = dice.random()
        for supervisor in dict.fromkeys(owners[project] for project in listed):
            opinions[supervisor].append((talent + dice.random(), student))
    rows = ([name, s, rank] for name, held in opinions.items() for rank, (_, s) in enumerate(sorted(held), 1))
    save(folder / "rankings.csv", ["Supervisor", "Student", "Rank"], rows)
    (folder / "matchdesk.toml").write_text(STABLE_SETTINGS)


KINDS: dict[str, Callable[[Path, int, Random], None]] = {"merit": merit, "stable": stable}
