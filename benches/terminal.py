"""Runs the program in a pseudo-terminal, as a user would."""

import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import termios
import time
from pathlib import Path

from bench import Bench, Mismatch

ROWS, COLUMNS = 40, 120
QUIET, LONGEST_WAIT = 0.3, 300.0
ESCAPE_SEQUENCE = re.compile(r"\x1b\[[0-9;?<>]*[A-Za-z]")


class Terminal:
    def __init__(self, bench: Bench, *arguments: str | Path, config: Path | None = None, stdout: int | None = None) -> None:
        self.port, device = pty.openpty()
        self.shown, self.columns = b"", COLUMNS
        self.resize()
        self.child = subprocess.Popen(
            [bench.program, *arguments, "--timings"],
            stdin=device,
            stdout=device if stdout is None else stdout,
            stderr=device,
            env=bench.environment(config),
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )
        os.close(device)

    def resize(self) -> None:
        self.columns ^= 1
        fcntl.ioctl(self.port, termios.TIOCSWINSZ, struct.pack("4H", ROWS, self.columns, 0, 0))

    def listen(self, seconds: float) -> bool:
        """False once the program has let go of the terminal."""
        end = time.monotonic() + seconds
        while select.select([self.port], [], [], max(0.0, end - time.monotonic()))[0]:
            try:
                self.shown += os.read(self.port, 1 << 16)
            except OSError:
                return False
        return True

    def is_working(self) -> bool:
        """Whether any thread is running, or waiting for a processor or the disk."""
        for status in Path(f"/proc/{self.child.pid}/task").glob("*/stat"):
            try:
                if status.read_text().rpartition(") ")[2][0] in "RD":
                    return True
            except OSError:
                pass  # The thread has just ended.
        return False

    def settle(self) -> float:
        """Waits until the program is idle, and returns how many seconds it was not."""
        began = busy = time.monotonic()
        while time.monotonic() < busy + QUIET:
            if not self.listen(0.005) or busy > began + LONGEST_WAIT:
                self.child.kill()
                raise Mismatch(f"the app ended or hangs: {self.text()[-300:]}")
            if self.is_working():
                busy = time.monotonic()
        return busy - began

    def press(self, *keys: str) -> None:
        """At the pace of a quick typist."""
        for key in keys:
            os.write(self.port, key.encode())
            self.listen(0.08)

    def text(self, start: int = 0) -> str:
        return ESCAPE_SEQUENCE.sub(" ", self.shown[start:].decode(errors="replace"))

    def screen(self) -> str:
        """The app draws only what changed, so this makes it draw everything."""
        start = len(self.shown)
        self.resize()
        self.settle()
        return self.text(start)

    def finish(self) -> tuple[str, float]:
        """Waits for the end. Returns all that was shown, and the peak memory in megabytes."""
        while self.listen(1.0):
            pass
        _, self.child.returncode, usage = os.wait4(self.child.pid, 0)
        os.close(self.port)
        if self.child.returncode != 0:
            raise Mismatch(f"the program failed: {self.text()[-300:]}")
        return ESCAPE_SEQUENCE.sub("\n", self.shown.decode(errors="replace")), usage.ru_maxrss / 1024
