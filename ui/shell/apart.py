"""Opening a large file in a process of its own.

Reading is plain Python, which would hold the interpreter and stall everyone else on the server. The other process
also gives its memory back, and a workbook that crashes its reader takes no one with it. Data go by pipe, never by disk.
"""

import contextlib
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from threading import Semaphore

from files.opening import Opened
from files.tables.workbooks import is_workbook
from model.common import Found, InputError

_LARGE = 300_000  # bytes; less is read faster than a process starts
_LONGEST_SECONDS = 180
_MOST_MEMORY = 2 * 2**30  # bytes; enough for the largest table within the limits
_at_once = Semaphore(2)


def opened(read: Callable[..., Opened[Found]], data: bytes, *choices: object) -> Opened[Found]:
    if len(data) < _LARGE and not is_workbook(data):
        return read(data, *choices)
    root = str(Path(__file__).resolve().parents[2])
    command = [
        sys.executable,
        "-I",
        "-c",
        f"import sys; sys.path[:0] = {[root, *sys.path]!r}; from ui.shell.apart import work; work()",
    ]
    with _at_once, contextlib.suppress(subprocess.SubprocessError):
        done = subprocess.run(
            command,
            input=pickle.dumps((read, data, choices)),
            stdout=subprocess.PIPE,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each thread would reserve memory
            timeout=_LONGEST_SECONDS,
            check=True,
        )
        return pickle.loads(done.stdout)
    return Opened(
        None,
        InputError(
            "The file is damaged, or too large for this server. Save it again as CSV, with fewer rows or columns."
        ),
    )


def _hold_back() -> None:
    """Yield to the server, and fail rather than take its memory. Windows has neither call, and macOS may refuse."""
    if sys.platform != "win32":
        import resource

        os.nice(10)
        with contextlib.suppress(ValueError, OSError):  # as where the limit is already lower
            resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))


def work() -> None:
    _hold_back()
    read, data, choices = pickle.load(sys.stdin.buffer)
    pickle.dump(read(data, *choices), sys.stdout.buffer)
