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
CLOSURE_SETTINGS = 'projects.off_list = false\nprojects.minimum = "or-closed"\n'
TRACK_REQUIREMENT = 'require = [{ student = "Track", is = "one-of", place = "Open to" }]\n'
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


def closures(folder: Path, students: int, dice: Random) -> None:
    """Projects of 3 to at most 6, a quarter of them twice, with little room to spare. One application in five is joint."""
    supervisors = [f"J{number}" for number in range(max(3, students // 11))]
    limits = ([name, dice.randint(10, 16), dice.randint(2, 4)] for name in supervisors)
    save(folder / "supervisors.csv", ["Supervisor", "Max", "Max projects"], limits)
    owners = {f"{supervisor}-{letter}": supervisor for supervisor in supervisors for letter in "abc"}
    offers = ([project, owner, 3, dice.randint(4, 6), 1 + (dice.random() < 0.25)] for project, owner in owners.items())
    save(folder / "projects.csv", ["Project", "Supervisor", "Min", "Max", "Copies"], offers)

    wishes, sizes = by_fame(list(owners), dice), Urn({1: 80, 2: 14, 3: 6}, dice)
    rows: list[list[object]] = []
    while len(rows) < students:
        first, listed = len(rows), wishes.distinct(len(CHOICES))
        members = range(first, min(students, first + sizes.draw()))
        rows += [[f"S{member}", f"T{first}" if len(members) > 1 else "", *listed] for member in members]
    save(folder / "students.csv", ["Student", "Joint application", *CHOICES], rows)
    (folder / "matchdesk.toml").write_text(CLOSURE_SETTINGS)


def seminars(folder: Path, students: int, dice: Random) -> None:
    """Topics of 3 to 5 in up to three copies, some for one track alone, and lists of 7 to 15."""
    topics = {f"P{number}": "lab" if dice.random() < 0.15 else "" for number in range(max(30, students // 4))}
    rows = ([topic, 3, 5, dice.choice([1, 1, 1, 2, 2, 3]), track] for topic, track in topics.items())
    save(folder / "projects.csv", ["Project", "Min", "Max", "Copies", "Open to"], rows)
    wishes = {"lab": by_fame(list(topics), dice), "field": by_fame([topic for topic in topics if not topics[topic]], dice)}

    def application(number: int) -> list[object]:
        track = "lab" if dice.random() < 0.25 else "field"
        listed = wishes[track].distinct(max(7, dice.randint(0, 15)))
        return [f"S{number}", track, *listed, *[""] * (15 - len(listed))]

    header = ["Student", "Track", *(f"Choice {rank}" for rank in range(1, 16))]
    save(folder / "students.csv", header, map(application, range(students)))
    (folder / "matchdesk.toml").write_text(CLOSURE_SETTINGS + TRACK_REQUIREMENT)


KINDS: dict[str, Callable[[Path, int, Random], None]] = {kind.__name__: kind for kind in (merit, stable, closures, seminars)}
