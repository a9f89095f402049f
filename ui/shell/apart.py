"""Opening a large file in a process of its own.

Reading is plain Python, which would hold the interpreter and stall everyone else on the server. The other process
also gives its memory back, and a workbook that crashes its reader takes no one with it. Data go by pipe, never by disk.
"""

import contextlib
import pickle
import subprocess
from collections.abc import Callable
from threading import Semaphore

from files.opening import Opened
from files.tables.workbooks import is_workbook
from model.common import Found, InputError
from views import workers

_LARGE = 300_000  # bytes; less is read faster than a process starts
_LONGEST_SECONDS = 180
_at_once = Semaphore(2)


def opened(read: Callable[..., Opened[Found]], data: bytes, *choices: object) -> Opened[Found]:
    if len(data) < _LARGE and not is_workbook(data):
        return read(data, *choices)
    with _at_once, contextlib.suppress(subprocess.SubprocessError):
        done = subprocess.run(
            workers.command(),
            input=pickle.dumps((read, (data, *choices))),
            stdout=subprocess.PIPE,
            env=workers.environment(),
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
