"""Made-up rosters for teams: sections, every kind of rule, and rounds among strangers."""

from collections.abc import Callable
from pathlib import Path
from random import Random

from drawing import Urn, save

DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday"]
HOURS = ["9AM", "11AM", "1PM", "3PM", "5PM"]
SHARES = """{ kind = "share", column = "Gender", weight = 100 },
    { kind = "share", column = "School", weight = 100 },
    { kind = "balance", column = "GPA", weight = 100 },"""
OTHER_RULES = f"""{{ kind = "count", column = "Role", values = ["lead", "either"], min = 1, max = 2, weight = 100 }},
    {{ kind = "not-alone", column = "Gender", weight = 100 }},
    {{ kind = "similar", column = "Hours", weight = 30 }},
    {{ kind = "with", column = "With", weight = 250 }},
    {{ kind = "avoid", column = "Not with", weight = 500 }},
    {{ kind = "overlap", columns = {DAYS}, at_least = 3, weight = 100 }},"""


def roster(folder: Path, students: int, dice: Random) -> None:
    schools = Urn({f"School {number}": 1 / (number + 2) for number in range(18)}, dice)

    def others(most: int) -> str:
        return "; ".join(f"S{dice.randrange(students)}" for _ in range(dice.randint(0, most)))

    def row(number: int) -> list[object]:
        facts = [dice.choice("FFMMM"), schools.draw(), round(dice.gauss(4, 0.2), 2), dice.choice(["lead", "either", "no", "no"])]
        free = ("; ".join(hour for hour in HOURS if dice.random() < 0.65) for _ in DAYS)
        return [f"S{number}", f"T{number // 50 + 1}", *facts, dice.randint(2, 15), others(2), others(1), *free]

    header = ["Student", "Section", "Gender", "School", "GPA", "Role", "Hours", "With", "Not with", *DAYS]
    save(folder / "students.csv", header, map(row, range(students)))


def sections(folder: Path, students: int, dice: Random) -> None:
    roster(folder, students, dice)
    (folder / "matchdesk.toml").write_text(f'[groups]\nwithin = "Section"\nrule = [\n    {SHARES}\n]\n')


def teams(folder: Path, students: int, dice: Random) -> None:
    roster(folder, students, dice)
    (folder / "matchdesk.toml").write_text(f"[groups]\nrule = [\n    {SHARES}\n    {OTHER_RULES}\n]\n")


def strangers(folder: Path, students: int, _: Random) -> None:
    save(folder / "students.csv", ["Student"], ([f"S{number}"] for number in range(students)))


KINDS: dict[str, Callable[[Path, int, Random], None]] = {kind.__name__: kind for kind in (sections, teams, strangers)}
