"""What is measured, and the target of each row. A row holds only if it does so on every seed."""

import json
import re
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from bench import Bench, Mismatch, Run, timings
from terminal import Terminal

ESC, ENTER, PAGE_DOWN, BACKSPACE = "\x1b", "\r", "\x1b[6~", "\x7f"
STABLE = "--set=solve.method=stable"
PEERS = {"highs": "HiGHS", "ortools": "OR-Tools", "scipy": "SciPy"}
# The most rounds without a repeat that are known, by the number of groups and their size.
RECORDS = {
    (5, 3): 7, (6, 3): 8, (7, 3): 10, (8, 3): 11, (10, 3): 14, (5, 4): 5, (6, 4): 7, (7, 4): 9,
    (8, 4): 10, (9, 4): 11, (10, 4): 13, (5, 5): 6, (6, 5): 6, (12, 5): 12, (6, 6): 3, (10, 6): 7,
}
KINDS = {
    "nested": "Nested caps",
    "crossing": "Crossing caps",
    "merit": "Requirements, yearly caps and months",
    "tight": "Tight crossing caps",
    "matrix": "Projects, everyone ranks all",
    "sections": "Groups within 120 sections",
    "teams": "Groups under nine rules",
    "stable": "Supervisors' rankings",
    "seminars": "Topics that may close, in copies",
    "closures": "Closures, limits and teams",
    "projects": "Projects",
    "ratings": "Projects, a matrix of ratings",
    "groups": "Groups",
    "veterans": "Groups after 12 rounds",
}


class Line(NamedTuple):
    subject: str
    target: str
    measured: str
    megabytes: float
    holds: bool


def span(values: Sequence[float], unit: str) -> str:
    """Such as "4.1–12 ms"."""
    ends = (f"{value:,.0f}" if value >= 9.95 else f"{value:.1f}" for value in (min(values), max(values)))
    return "–".join(dict.fromkeys(ends)) + unit


def seconds(*values: float) -> str:
    return span(values, " s") if max(values) >= 1 else span([1000 * value for value in values], " ms")


def limit(most: float) -> str:
    return f"{most:g} s" if most >= 1 else f"{1000 * most:g} ms"


def subject(kind: str, students: int) -> str:
    return f"{KINDS[kind]}, {students:,}"


def race(bench: Bench, kind: str, students: int, peer: str, factor: int, whole: bool = False) -> Line:
    repeats = 1 if students > 5_000 or kind == "tight" else 2 if peer == "highs" else 5
    runs, theirs = zip(*(bench.race(peer, folder, repeats) for folder in bench.folders(kind, students)))
    ours = [run.whole if whole else run.solve for run in runs]
    ratios = [their / our for our, their in zip(ours, theirs)]
    return Line(
        subject(kind, students),
        f"{'whole process' if whole else 'solve'} {factor}× {PEERS[peer]}",
        f"{span(ratios, '×')}: {seconds(*ours)} against {seconds(*theirs)}",
        max(run.megabytes for run in runs),
        min(ratios) >= factor,
    )


def within(bench: Bench, kind: str, students: int, most: float, megabytes: int | None = None) -> Line:
    """Groups need not be proven, so their penalties and bounds are shown."""
    is_search = kind in ("groups", "veterans", "sections", "teams")
    runs = [bench.run("solve", f) if is_search else bench.optimum(f) for f in bench.folders(kind, students)]
    times, peak = [run.whole for run in runs], max(run.megabytes for run in runs)
    found = [
        f"{run.head['objective']:.7g} " + ("optimal" if run.head["status"] == "optimal" else f"(bound {run.head['bound']:.7g})")
        for run in runs
        if is_search
    ]
    return Line(
        subject(kind, students),
        f"whole process {limit(most)}" + (f", {megabytes} MB" if megabytes else ""),
        seconds(*times) + (f"; penalty {', '.join(found)}" if found else ""),
        peak,
        max(times) <= most and peak <= (megabytes or peak),
    )


def in_turn(bench: Bench, kind: str, method: str) -> Line:
    runs = [bench.run("solve", folder, f"--set=solve.method={method}") for folder in bench.folders(kind, 50_000)]
    times = [run.solve for run in runs]
    measured = f"{seconds(*times)}; whole process {seconds(*(run.whole for run in runs))}"
    return Line(subject(kind, 50_000), f"`{method}` 200 ms", measured, max(run.megabytes for run in runs), max(times) <= 0.2)


def stable_race(bench: Bench) -> Line:
    """The package spends most of its time on building its game, so both ways to count are shown."""
    runs, in_all, solving = [], [], []
    for folder in bench.folders("stable", 2_000):
        peer = json.loads(bench.ask_peer("stable_peer.py", folder))
        ours = {student: place for student, place in bench.places(folder, STABLE).items() if place}
        if ours != peer["places"]:
            raise Mismatch(f"{folder.name}: matchdesk and matching differ in their pairs")
        runs.append(bench.run("solve", folder, STABLE))
        in_all.append((peer["building"] + peer["solving"]) / runs[-1].whole)
        solving.append(peer["solving"] / runs[-1].solve)
    return Line(
        subject("stable", 2_000),
        "whole process 100× `matching`, same pairs",
        f"{span(in_all, '×')}, in {seconds(*(run.whole for run in runs))}; solve against solve {span(solving, '×')}",
        max(run.megabytes for run in runs),
        min(in_all) >= 100,
    )


def beside_highs(bench: Bench, kind: str, students: int) -> Iterator[tuple[Run, float, float]]:
    """For each seed: our run, the share of HiGHS's score that ours lacks, and HiGHS's seconds."""
    for folder in bench.folders(kind, students):
        placed, score, spent = map(float, bench.ask_peer("closure_peer.py", folder).split()[-3:])
        run = bench.run("solve", folder)
        if float(run.head["placed"]) > placed or float(run.head["bound"]) < score:
            raise Mismatch(f"{folder.name}: matchdesk has {run.head}, HiGHS has {placed} placed and {score}")
        yield run, 1 - float(run.head["objective"]) / score if run.head["placed"] == placed else 1, spent


def closures_proven(bench: Bench, kind: str, students: int, most: float | None) -> Line:
    """Without `most`, the time to beat is that of HiGHS."""
    runs, gaps, theirs = zip(*beside_highs(bench, kind, students))
    is_proven = all(run.head["status"] == "optimal" for run in runs) and max(gaps) == 0
    return Line(
        subject(kind, students),
        f"proven in {limit(most)}" if most else "proven, whole process 1× HiGHS",
        f"{'proven' if is_proven else 'not proven'} in {seconds(*(run.whole for run in runs))}; HiGHS {seconds(*theirs)}",
        max(run.megabytes for run in runs),
        is_proven and all(run.whole <= (most or their) for run, their in zip(runs, theirs)),
    )


def closures_near_optimum(bench: Bench) -> Line:
    runs, gaps, theirs = zip(*beside_highs(bench, "closures", 400))
    times = [run.whole for run in runs]
    return Line(
        subject("closures", 400),
        "as many placed, within 0.5% of the optimum in 10 s",
        f"within {max(gaps):.2%} in {seconds(*times)}; HiGHS {seconds(*theirs)}",
        max(run.megabytes for run in runs),
        max(gaps) <= 0.005 and max(times) <= 10,
    )


def near_bound(bench: Bench, kind: str, students: int, share: float, megabytes: int | None = None) -> Line:
    runs = [bench.run("solve", folder) for folder in bench.folders(kind, students)]
    gap = max(abs(float(run.head["objective"]) / float(run.head["bound"]) - 1) for run in runs)
    proof = "proven optimal" if all(run.head["status"] == "optimal" for run in runs) else f"within {gap:.2%}"
    times, peak = [run.whole for run in runs], max(run.megabytes for run in runs)
    return Line(
        subject(kind, students),
        f"within {100 * share:g}% of a bound in 10 s" + (f", {megabytes} MB" if megabytes else ""),
        f"{proof} in {seconds(*times)}",
        peak,
        gap <= share and max(times) <= 10 and peak <= (megabytes or peak),
    )


def million(bench: Bench) -> Line:
    """One seed only, with standard error on a terminal so that the bar shows."""
    folder = bench.folder("nested", 1_000_000, bench.seeds[0])
    with tempfile.TemporaryFile() as output:
        began = time.perf_counter()
        shown, megabytes = Terminal(bench, "solve", folder, "--json", stdout=output.fileno()).finish()
        whole = time.perf_counter() - began
        output.seek(0)
        if b'"status":"optimal"' not in output.read(100):
            raise Mismatch(f"{folder.name} is not proven optimal")
    has_bar = re.search(r"\[=+> *\]", shown) is not None
    return Line(
        subject("nested", 1_000_000),
        "whole process 60 s, 2 GB, a progress bar",
        f"{seconds(whole)} (solve {seconds(*timings(shown, 'solve'))}), {'with' if has_bar else 'no'} bar",
        megabytes,
        whole <= 60 and megabytes <= 2000 and has_bar,
    )


def opened(bench: Bench, folder: Path) -> tuple[Terminal, Path]:
    """The app with no saved work, and the folder where it saves."""
    config = Path(tempfile.mkdtemp(dir=bench.scratch))
    app = Terminal(bench, folder, config=config)
    app.settle()
    return app, config


def closed(app: Terminal) -> tuple[str, float]:
    app.press("q")
    return app.finish()


def after_pin(bench: Bench) -> Line:
    """Pins the first unmatched student to their first choice."""
    ratios, warm, cold, peaks = [], [], [], []
    for folder in bench.folders("nested", 50_000):
        app, config = opened(bench, folder)
        app.press("4", "p")
        app.settle()
        app.press("1", "r")
        app.settle()
        on_screen = re.search(r"cost\s+(\d+)", app.screen())
        shown, megabytes = closed(app)
        solves, afresh = timings(shown, "solve"), bench.once("solve", folder, "--saved", config=config)
        if len(solves) != 2 or not on_screen or int(on_screen[1]) != afresh.head["objective"]:
            raise Mismatch(f"{folder.name}: after a pin, the app does not show cost {afresh.head['objective']}")
        warm.append(solves[1])
        cold.append(bench.optimum(folder).solve)
        ratios.append(cold[-1] / warm[-1])
        peaks.append(megabytes)
    measured = f"{span(ratios, '×')}: {seconds(*warm)} against {seconds(*cold)}"
    return Line("Re-solve after one pin, 50,000", "10× a cold solve, same objective", measured, max(peaks), min(ratios) >= 10)


def key_to_frame(bench: Bench) -> Line:
    moving = ["j"] * 10 + [PAGE_DOWN] * 5 + ["G", "k", "k", "g", "l", "h"]
    filtering = ["/", *"university 12", *[BACKSPACE] * 13, *"level:msc", ENTER, "j", "j", ESC]
    app, _ = opened(bench, bench.folder("nested", 50_000, bench.seeds[0]))
    marking = [" ", " ", "\x01", "j", "\x01", "z", "z", "z"]
    finding = [":", *"s12 a", *[BACKSPACE] * 5, *"1234", ENTER]
    app.press("2", *moving, *filtering, *marking, *finding)
    shown, megabytes = closed(app)
    frames = sorted(timings(shown, "frame"))
    measured = f"median {seconds(frames[len(frames) // 2])}, slowest {seconds(frames[-1])} of {len(frames)} keys"
    return Line("Key to frame, 50,000 rows", "16 ms, moving, filtering, marking and finding", measured, megabytes, frames[-1] <= 0.016)


def question(bench: Bench, kind: str, command: str, most: float) -> Line:
    """The times include the first solve. Every unmatched student is asked about, one at a time."""
    times, peaks = [], []
    for folder in bench.folders(kind, 500):
        askings = [["--student", student] for student in bench.unmatched(folder)] if command == "explain" else [[]]
        runs = [min((bench.once(command, folder, *asked) for _ in range(3)), key=lambda run: run.solve) for asked in askings]
        times += [run.solve for run in runs]
        peaks += [run.megabytes for run in runs]
    what = "one explanation" if command == "explain" else "the seat ranking"
    return Line(subject(kind, 500), f"{what} {limit(most)}", seconds(*times), max(peaks), max(times) <= most)


def cancelling(bench: Bench) -> Line:
    """With crossing caps, because only there do the answers take long enough to be cancelled."""
    app, _ = opened(bench, bench.folder("crossing", 50_000, bench.seeds[0]))
    stops = []
    for keys in (["4", "j", "j"], ["S", "j", "j", "k", "k"]):
        app.press(*keys)
        if not app.is_working():
            continue
        began = time.monotonic()
        app.press(ESC)
        stops.append(time.monotonic() - began + app.settle())
    shown, megabytes = closed(app)
    slowest = max(timings(shown, "frame"))
    return Line(
        subject("crossing", 50_000),
        "explanation and seats: keys answer, Esc stops",
        f"slowest frame {seconds(slowest)}; idle within {seconds(max(stops, default=0))} of Esc",
        megabytes,
        slowest <= 0.1 and max(stops, default=0) <= 1,
    )


def letters(bench: Bench) -> Line:
    """Each run writes to a new folder. Under merit, the letters have reserve lists too."""
    runs = []
    for folder in bench.folders("merit", 5_000):
        with tempfile.TemporaryDirectory() as out:
            runs.append(bench.once("letters", folder, "--set=solve.method=merit", "--out", out))
            if len(list(Path(out).iterdir())) != 5_000:
                raise Mismatch(f"{folder}: not every student has a letter")
    times = [run.whole for run in runs]
    return Line("Letters, 5,000", "whole process 2 s", seconds(*times), max(run.megabytes for run in runs), max(times) <= 2)


def generous(bench: Bench) -> Line:
    runs = [bench.run("solve", folder, "--set=solve.objective=generous") for folder in bench.folders("matrix", 1_000)]
    times = [run.solve for run in runs]
    return Line(subject("matrix", 1_000), "`generous` in 1 s", seconds(*times), max(run.megabytes for run in runs), max(times) <= 1)


def records(bench: Bench) -> Line:
    """Where a record is missed, there is one round less until no pair repeats."""
    short, runs = [], []
    for (groups, size), record in RECORDS.items():
        folder = bench.folder("strangers", groups * size, 1)
        for rounds in range(record, 0, -1):
            runs.append(bench.once("solve", folder, f"--set=groups.size={size}", f"--set=groups.rounds={rounds}"))
            if runs[-1].head["objective"] == 0:
                break
        if rounds < record:
            short.append(f"{groups}×{size} has {rounds} of {record}")
    reached = len(RECORDS) - len(short)
    measured = f"{reached}, each run within {seconds(max(run.whole for run in runs))}; {', '.join(short)}"
    return Line("Rounds without repeats", "11 of 16 records", measured, max(run.megabytes for run in runs), reached >= 11)


Row = Callable[[Bench], Line]


def rows() -> Iterator[tuple[str, Row]]:
    """A name picks every row that begins with it."""
    for students, factor in ((500, 2), (5_000, 5), (50_000, 5)):
        yield f"nested/{students}/ortools", partial(race, kind="nested", students=students, peer="ortools", factor=factor)
    for students in (5_000, 50_000):
        yield f"nested/{students}/highs", partial(race, kind="nested", students=students, peer="highs", factor=20, whole=True)
    for students, factor in ((500, 5), (5_000, 2)):
        yield f"crossing/{students}/highs", partial(race, kind="crossing", students=students, peer="highs", factor=factor)
    yield "crossing/50000/bound", partial(near_bound, kind="crossing", students=50_000, share=0.001)
    for students in (400, 5_000):
        yield f"merit/{students}/highs", partial(race, kind="merit", students=students, peer="highs", factor=1)
    for kind, method in (("merit", "merit"), ("merit", "stable"), ("stable", "stable")):
        yield f"{kind}/50000/{method}", partial(in_turn, kind=kind, method=method)
    yield "stable/2000/matching", stable_race
    yield "seminars/416/highs", partial(closures_proven, kind="seminars", students=416, most=None)
    yield "closures/100/proven", partial(closures_proven, kind="closures", students=100, most=2)
    yield "closures/400/highs", closures_near_optimum
    yield "closures/2000/bound", partial(near_bound, kind="closures", students=2_000, share=0.02, megabytes=500)
    yield "letters/5000", letters
    yield "records", records
    yield "million", million
    yield "app/pin", after_pin
    yield "app/keys", key_to_frame
    for students in (300, 5_000):
        yield f"projects/{students}/ortools", partial(race, kind="projects", students=students, peer="ortools", factor=1)
    yield "tight/3000/highs", partial(race, kind="tight", students=3_000, peer="highs", factor=10)
    yield "tight/10000/bound", partial(near_bound, kind="tight", students=10_000, share=0.001, megabytes=400)
    yield "tight/30000/bound", partial(near_bound, kind="tight", students=30_000, share=0.003)
    yield "matrix/1000/scipy", partial(race, kind="matrix", students=1_000, peer="scipy", factor=2)
    yield "matrix/1000/generous", generous
    for kind, students, most, megabytes in (
        ("nested", 500, 0.02, None),
        ("nested", 50_000, 2, 300),
        ("nested", 500_000, 6, None),
        ("ratings", 928, 0.05, None),
        ("projects", 50_000, 5, 500),
        ("groups", 60, 0.2, None),
        ("veterans", 60, 3, None),
        ("groups", 600, 2, None),
        ("groups", 6_000, 10, 200),
        ("sections", 6_000, 5, 200),
        ("teams", 200, 3, None),
    ):
        yield f"{kind}/{students}/whole", partial(within, kind=kind, students=students, most=most, megabytes=megabytes)
    for command, most in (("explain", 0.016), ("seats", 0.5)):
        for kind in ("nested", "crossing"):
            yield f"{command}/{kind}", partial(question, kind=kind, command=command, most=most)
    yield "app/cancel", cancelling
