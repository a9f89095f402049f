"""Long work in processes of its own, which yield to the server and cannot take its memory. Data go by pipe."""

import contextlib
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from queue import SimpleQueue
from threading import Semaphore
from typing import Any

from model.common import Found, InputError

WORKERS = 2
_MOST_MEMORY = 2 * 2**30  # bytes; enough for the largest table within the limits
_at_once = Semaphore(WORKERS)  # for all users together


def command(module: str = __name__) -> list[str]:
    """It runs the module's `work`. This one's answers each pickled (function, arguments) with the pickled result."""
    paths = [str(Path(__file__).resolve().parents[1]), *sys.path]
    return [sys.executable, "-I", "-c", f"import sys; sys.path[:0] = {paths!r}; from {module} import work; work()"]


def environment() -> dict[str, str]:
    # Each thread would reserve memory; and glibc would hand every large array back to the system, which is slow.
    return os.environ | {
        "OPENBLAS_NUM_THREADS": "1",
        "MALLOC_MMAP_THRESHOLD_": str(2**25),
        "MALLOC_TRIM_THRESHOLD_": str(2**27),
    }


def work() -> None:
    if sys.platform != "win32":  # Windows has neither call, and macOS may refuse the limit
        import resource

        os.nice(10)
        with contextlib.suppress(ValueError, OSError):  # as where the limit is already lower
            resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))
    with contextlib.suppress(EOFError):
        while True:
            function, arguments = pickle.load(sys.stdin.buffer)
            pickle.dump(function(*arguments), sys.stdout.buffer)
            sys.stdout.buffer.flush()


class Workers(contextlib.AbstractContextManager["Workers"]):
    """With `apart` false the work is done here, for when it is quicker than starting a process."""

    def __init__(self, apart: bool) -> None:
        pipe = subprocess.PIPE
        self._processes = [
            subprocess.Popen(command(), stdin=pipe, stdout=pipe, env=environment()) for _ in range(WORKERS * apart)
        ]
        self._idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()
        for process in self._processes:
            self._idle.put(process)
        self._threads = ThreadPoolExecutor(WORKERS)

    def _call(self, function: Callable[..., Found], arguments: tuple[Any, ...]) -> Found:
        process = self._idle.get()
        assert process.stdin and process.stdout
        try:
            with _at_once:
                pickle.dump((function, arguments), process.stdin)
                process.stdin.flush()
                return pickle.load(process.stdout)
        except (EOFError, OSError):
            raise InputError("The work stopped, perhaps for lack of memory. Try again with fewer lakes.") from None
        finally:
            self._idle.put(process)

    def map(self, function: Callable[..., Found], tasks: Iterable[tuple[Any, ...]]) -> Generator[Found, None, None]:
        """In order, as they finish."""
        if self._processes:
            yield from self._threads.map(lambda arguments: self._call(function, arguments), tasks)
        else:
            yield from (function(*arguments) for arguments in tasks)

    def __exit__(self, *_: object) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for process in self._processes:
            process.kill()
        self._threads.shutdown()
        for process in self._processes:
            with contextlib.suppress(OSError), process:
                pass
