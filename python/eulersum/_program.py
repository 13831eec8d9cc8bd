"""Running the program: finding it, passing on what it says, and ending it at an interrupt."""

from __future__ import annotations

import functools
import json
import os
import selectors
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

# The seconds before the first line of progress, and the most between two.
FIRST_PAUSE, LONGEST_PAUSE = 2.0, 60.0


class Error(ValueError):
    """Bad input, with the message of the command.

    After a list of sums, `results` has the result or the error of each one.
    """

    results: Sequence[Any] = ()


@functools.cache
def program() -> str:
    """The file that was installed with this module, and never another version from the PATH."""
    site = Path(__file__).parent.parent
    records = (record.read_text(encoding="utf-8") for record in site.glob("eulersum-*.dist-info/RECORD"))
    listed = [line.rsplit(",", 2)[0] for text in records for line in text.splitlines()]
    # `pip install --target` lists a wrong place, and uses a folder `bin` beside the module.
    places = [site / "bin/eulersum", *(site / name for name in listed if name.endswith("/eulersum"))]
    for place in [*places, Path(sysconfig.get_path("scripts"), "eulersum")]:
        if place.is_file():
            return os.path.normpath(place)
    raise FileNotFoundError(
        "the program eulersum is not installed beside this module; install the wheel again"
    )


def flags(**options: object) -> list[str]:
    """`long_search=True` is `--long-search`. A list repeats its flag, and None and False give none."""
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            words += [f"{flag}={each}" for each in (value if isinstance(value, list) else [value])]
    return words


def say(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


class Run:
    """One process. Its input and output are files, so that only its stderr has to be watched."""

    def __init__(self, arguments: Sequence[str], stdin: str = "") -> None:
        self.arguments, self.stdin = arguments, stdin
        self.notes: list[str] = []
        self.out = ""
        self.code = 0
        self._error: list[str] = []
        self._unfinished_line = b""

    def start(self, cleanup: ExitStack) -> int:
        """Returns the descriptor to watch. `cleanup` ends the process, if it still runs."""
        self._stdout = cleanup.enter_context(tempfile.TemporaryFile())
        with tempfile.TemporaryFile() as stdin:
            stdin.write(self.stdin.encode("utf-8", "replace"))
            stdin.seek(0)
            try:
                self._process = subprocess.Popen(
                    [program(), *self.arguments], stdin=stdin, stdout=self._stdout, stderr=subprocess.PIPE
                )
            except (ValueError, OSError) as cause:
                raise Error(f"cannot start eulersum with this input: {cause}") from None
        cleanup.enter_context(self._process)
        cleanup.callback(self._process.kill)
        assert self._process.stderr is not None
        return self._process.stderr.fileno()

    def hear(self, data: bytes, progress: bool) -> None:
        """Notes are always shown. An error is the last thing that the program says."""
        *lines, self._unfinished_line = (self._unfinished_line + data).split(b"\n")
        for line in (each.decode("utf-8", "replace") for each in lines):
            if self._error or line.startswith("error: "):
                self._error.append(line)
            elif line.startswith(("note: ", "warning: ")):
                self.notes.append(line.partition(" ")[2])
                say(line)
            elif progress:
                say(line)

    def finish(self) -> None:
        self.code = self._process.wait()
        self._stdout.seek(0)
        self.out = self._stdout.read().decode("utf-8", "replace")

    def output(self) -> str:
        """The exit status 1 says that a check failed, which the output tells."""
        if self.code == 2:
            # The advice on usage is for a shell.
            message = (
                "\n".join(self._error).partition("\n\nUsage:")[0].partition("\n\nFor more information")[0]
            )
            raise Error(message.removeprefix("error: ").rstrip())
        if self.code not in (0, 1):
            how = (
                f"by signal {-self.code}, perhaps for lack of memory"
                if self.code < 0
                else f"with status {self.code}"
            )
            raise Error(f"the program was ended {how}")
        return self.out

    def json(self) -> Any:
        return json.loads(self.output())


def run_all(runs: Sequence[Run], at_once: int, progress: bool) -> None:
    """Runs them to their ends. An exception, such as KeyboardInterrupt, leaves no process behind."""
    waiting, done = list(reversed(runs)), 0
    running: dict[int, tuple[Run, ExitStack]] = {}
    start = time.monotonic()
    next_line = FIRST_PAUSE
    cleanup = ExitStack()
    try:
        with selectors.DefaultSelector() as selector:
            while waiting or running:
                while waiting and len(running) < at_once:
                    run, cleanup = waiting.pop(), ExitStack()
                    descriptor = run.start(cleanup)
                    running[descriptor] = (run, cleanup)
                    selector.register(descriptor, selectors.EVENT_READ)
                # The timeout lets Python see an interrupt that another thread was given.
                for key, _ in selector.select(timeout=0.2):
                    if data := os.read(key.fd, 1 << 16):
                        running[key.fd][0].hear(data, progress and len(runs) == 1)
                        continue
                    selector.unregister(key.fd)
                    run, cleanup = running.pop(key.fd)
                    with cleanup:
                        run.finish()
                    done += 1
                elapsed = time.monotonic() - start
                if progress and len(runs) > 1 and elapsed >= next_line and done < len(runs):
                    say(f"sums: {done} of {len(runs)}, {elapsed:.0f} s so far")
                    next_line = elapsed + min(elapsed, LONGEST_PAUSE)
    finally:
        for each in [cleanup, *(stack for _, stack in running.values())]:
            each.close()


def run(arguments: Sequence[str], stdin: str = "", progress: bool = True) -> Run:
    only = Run(arguments, stdin)
    run_all([only], 1, progress)
    return only
