"""Makes the benchmark's inputs, all made up: `inputs.py KIND STUDENTS SEED FOLDER`.

`matchdesk simulate` keeps its large inputs easy. These are meant to be hard: at any size, about one
student in eight finds no place, and in the crossing kind half of the agreements have crossing caps.
"""

import sys
from collections.abc import Iterable
from pathlib import Path
from random import Random
from typing import NamedTuple

sys.dont_write_bytecode = True

import rule_inputs  # noqa: E402
import team_inputs  # noqa: E402
from drawing import Urn, save  # noqa: E402

FACULTIES = {"BUS": 40, "SOC": 25, "ENG": 17, "ICT": 10, "SCI": 5, "ART": 3}
LEVELS = {"BSc": 3, "MSc": 1}
SEMESTERS = {"1st semester": 78, "2nd semester": 18, "Full academic year": 4}
CHOICES = ["1st", "2nd", "3rd", "4th", "5th", "6th"]


class Programme(NamedTuple):
    code: str
    field: str
    level: str
    faculty: str


def exchange(folder: Path, students: int, dice: Random, crossing: bool) -> None:
    shares = {
        Programme(f"{level[0]}-{faculty}{number}", f"Field {faculty}{number}", level, faculty): size * part / number
        for faculty, size in FACULTIES.items()
        for level, part in LEVELS.items()
        for number in range(1, 4)
    }
    faculties = Urn(FACULTIES, dice)
    appeal: dict[Programme, dict[int, float]] = {programme: {} for programme in shares}
    rows: list[list[object]] = []
    for agreement in range(500_001, 500_001 + max(10, students // 3)):
        is_wide = dice.random() < 1 / 8
        total = dice.randint(2, 7) if is_wide else dice.randint(1, 4)
        half = -(-total // 2)
        partners = set(FACULTIES) if is_wide else {faculties.draw() for _ in range(dice.randint(1, 3))}
        by_level = [half if dice.random() < 0.4 else total for _ in LEVELS]
        by_semester = [total, half] if dice.random() < 0.1 else [0, 0]
        has_faculty_caps = crossing and dice.random() < 0.5
        by_faculty = [dice.randint(1, half) if has_faculty_caps and name in partners else "" for name in FACULTIES]
        fame = dice.lognormvariate(1.0 if is_wide else 0.0, 0.9)
        for programme in shares:
            if programme.faculty in partners and dice.random() < 0.8:
                appeal[programme][agreement] = fame
                own_cap = dice.randint(1, total) if dice.random() < 1 / 6 else ""
                about = [agreement, f"Country {agreement % 37}", f"University {agreement}", programme.code]
                kind = [f"{programme.field} ({programme.level})", "Exchange-I" if is_wide else "Erasmus"]
                rows.append([*about, *kind, total, *by_level, own_cap, *by_semester, *by_faculty])
    save_agreements(folder, rows, shares)

    wishes = {programme: Urn(weights, dice) for programme, weights in appeal.items() if weights}
    programmes, semesters = Urn({programme: shares[programme] for programme in wishes}, dice), Urn(SEMESTERS, dice)

    def application(number: int) -> list[object]:
        programme = programmes.draw()
        listed = wishes[programme].distinct(min(len(CHOICES), dice.randint(3, 8)))
        about = [2_000_000 + number, programme.code, f"{programme.field} ({programme.level})", programme.level]
        return [*about, semesters.draw(), *listed, *[0] * (len(CHOICES) - len(listed))]

    save_applications(folder, map(application, range(students)))


def save_agreements(folder: Path, rows: list[list[object]], programmes: Iterable[Programme]) -> None:
    header = ["ID", "Host country", "Partner institution", "Abbr. of study field", "Study field", "Agreement type"]
    header += ["Total #", *(f"Max # {level}" for level in LEVELS), "Max # programme"]
    header += [f"Nr of agreed spots in {semester} sem." for semester in CHOICES[:2]]
    header += [f"The maximum number of spots/seats for {faculty}" for faculty in FACULTIES]
    save(folder / "agreements.csv", header, rows)
    save(folder / "faculties.csv", ["Study field", "Faculty"], {p.field: p.faculty for p in programmes}.items())


def save_applications(folder: Path, rows: Iterable[list[object]]) -> None:
    header = ["ID of application", "Abbreviation of study field", "Study field", "Study level", "Semester"]
    header += [f"Agreement-ID {choice} choice" for choice in CHOICES]
    save(folder / "students.csv", header, rows)


def tight(folder: Path, students: int, dice: Random) -> None:
    """Seats are scarce, every agreement has caps that cross, and a third take a seat in both semesters."""
    fields = [(f"{faculty}{number}", faculty) for faculty in FACULTIES for number in range(1, 4)]
    programmes = [Programme(f"{level[0]}-{name}", f"Field {name}", level, faculty) for name, faculty in fields for level in LEVELS]
    fame = {agreement: dice.lognormvariate(0, 0.7) for agreement in range(500_001, 500_001 + students // 12)}
    rows: list[list[object]] = []
    for agreement in fame:
        total = dice.choice([2, 3, 4, 5, 6, 8])
        by_level = [dice.randint(1, total) for _ in LEVELS]
        by_faculty = [dice.randint(1, total // 2) for _ in FACULTIES]
        for programme in programmes:
            about = [agreement, "Country", f"University {agreement}", programme.code, f"{programme.field} ({programme.level})"]
            rows.append([*about, "Erasmus", total, *by_level, dice.choice(["", 1, 2]), 0, 0, *by_faculty])
    save_agreements(folder, rows, programmes)
    wishes, semesters = Urn(fame, dice), Urn(dict(zip(SEMESTERS, (40, 25, 35))), dice)

    def application(number: int) -> list[object]:
        programme = dice.choice(programmes)
        about = [2_000_000 + number, programme.code, f"{programme.field} ({programme.level})", programme.level]
        return [*about, semesters.draw(), *wishes.distinct(len(CHOICES))]

    save_applications(folder, map(application, range(students)))
    (folder / "matchdesk.toml").write_text('exchange.full_year = "both"\n')


def matrix(folder: Path, students: int, dice: Random) -> None:
    """Everyone ranks all of as many single seats, and tastes are half shared."""
    fame = {f"P{number}": dice.gauss(0, 1) for number in range(students)}
    save(folder / "supervisors.csv", ["Supervisor", "Max"], ([place, 1] for place in fame))

    def ranks(number: int) -> list[object]:
        best_first = sorted(fame, key=lambda place: -dice.gauss(fame[place], 1))
        rank_of = {place: rank for rank, place in enumerate(best_first, 1)}
        return [f"S{number}", *(rank_of[place] for place in fame)]

    save(folder / "students.csv", ["Student", *fame], map(ranks, range(students)))


def projects(folder: Path, students: int, dice: Random) -> None:
    names = [f"Supervisor {number}" for number in range(1, students * 5 // 9 + 5)]
    seats = dict.fromkeys(names, 1)
    for _ in range(students * 21 // 20 - len(names)):
        seats[dice.choice(names)] += 1
    topics = [f"Topic {number}" for number in range(1, 6 + int(students**0.5) // 3)]
    taught, liked = (Urn({topic: dice.uniform(1, 4) for topic in topics}, dice) for _ in range(2))
    rows = (
        [name, int(most > 1 and dice.random() < 1 / 3), most, "; ".join(taught.distinct(1 + (dice.random() < 0.25)))]
        for name, most in seats.items()
    )
    save(folder / "supervisors.csv", ["Supervisor", "Min", "Max", "Categories"], rows)
    wanted = Urn({name: dice.lognormvariate(0, 0.8) for name in names}, dice)
    header = ["Student", *(f"{what} {rank}" for what in ("Choice", "Category") for rank in range(1, 5))]
    save(folder / "students.csv", header, ([f"S{n}", *wanted.distinct(4), *liked.distinct(4)] for n in range(students)))


def ratings(folder: Path, students: int, dice: Random) -> None:
    """Every student rates each of 46 centres 0, 0.5 or 1."""
    fame = {f"Centre {number}": dice.uniform(0.05, 0.6) for number in range(1, 47)}
    save(folder / "places.csv", ["Project", "Max"], ([centre, students // len(fame) + 1] for centre in fame))
    rows = ([f"S{n}", *(dice.choice([0.5, 1]) * (dice.random() < odds) for odds in fame.values())] for n in range(students))
    save(folder / "students.csv", ["Student", *fame], rows)


def groups(folder: Path, students: int, dice: Random, past_rounds: int) -> None:
    """Four intakes, each a round or two behind the last. Leaders are of the older half, and some picked a member."""
    done = {f"S{n}": max(0, past_rounds - 4 * n // students * 3 // 2) for n in range(students)}
    history: list[list[object]] = []
    for number in range(1, past_rounds + 1):
        present = [student for student, count in done.items() if count > past_rounds - number]
        for seat, student in enumerate(dice.sample(present, len(present))):
            history.append([f"Module {number}", seat // 5 + 1, student])
    save(folder / "history.csv", ["Round", "Group", "Student"], history)
    leaders = dice.sample(list(done)[: students // 2], students // 5)
    roles = {leader: ["yes", ""] for leader in leaders}
    for student, leader in zip(dice.sample([s for s in done if s not in roles], students // 10), leaders):
        roles[student] = ["", leader]
    nations = Urn({f"Nation {number}": 1 / (number + 3) for number in range(23)}, dice)
    rows = ([s, dice.choice("FMMM"), nations.draw(), count, *roles.get(s, ["", ""])] for s, count in done.items())
    save(folder / "students.csv", ["Student", "Gender", "Nationality", "Modules done", "Leader", "Picked by"], rows)


def make(kind: str, students: int, seed: int, folder: Path) -> None:
    # An interrupted run must not leave a folder that passes for a whole input.
    draft, dice = folder.with_name(f"{folder.name}.draft"), Random(seed)
    draft.mkdir(parents=True, exist_ok=True)
    if kind in ("nested", "crossing"):
        exchange(draft, students, dice, crossing=kind == "crossing")
    elif kind in ("groups", "veterans"):
        groups(draft, students, dice, past_rounds=12 if kind == "veterans" else 5)
    else:
        {"projects": projects, "ratings": ratings, "tight": tight, "matrix": matrix, **rule_inputs.KINDS, **team_inputs.KINDS}[kind](draft, students, dice)
    draft.rename(folder)


if __name__ == "__main__":
    make(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), Path(sys.argv[4]))
