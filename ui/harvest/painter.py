"""A second process that makes the Harvest page's pictures, since the server's own can use only one core.

It is sent scenarios as they stand in links, and nothing else. Until it is ready, the server makes the pictures itself.
"""

import contextlib
import gc
import logging
import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import Future, wait
from itertools import count
from pathlib import Path
from queue import PriorityQueue
from typing import IO

from files.presets import DEFAULT_PRESET, presets
from files.scenarios import link_to
from model.common import InputError
from views.harvest.picture import Picture, Question, picture

_PATIENCE = 0.5  # seconds with no answer to anyone, as behind a huge lake; after that a page makes its own picture
_MOST_WAITING = 200


class Painter:
    def __init__(self) -> None:
        self._pipe: IO[bytes] | None = None
        self._waiting: dict[int, Future[Picture | None]] = {}
        self._answered = 0
        self._tickets, self._writing, self._running = count(), threading.Lock(), threading.Lock()

    def start(self) -> None:
        """Unless it is running."""
        if self._running.acquire(blocking=False):
            threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        paths = [str(Path(__file__).resolve().parents[2]), *sys.path]
        script = f"import sys; sys.path[:0] = {paths!r}; from ui.harvest.painter import work; work()"
        # Each thread would reserve memory; and glibc would hand every large array back to the system, which is slow.
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "MALLOC_TOP_PAD_": str(2**24)}
        command, pipe = [sys.executable, "-I", "-c", script], subprocess.PIPE
        with (
            contextlib.suppress(EOFError, OSError, pickle.UnpicklingError),
            subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment) as process,
        ):
            assert process.stdout
            pickle.load(process.stdout)
            self._pipe = process.stdin
            while True:
                ticket, made = pickle.load(process.stdout)
                self._answered += 1
                self._waiting.pop(ticket).set_result(made)
        with self._writing:
            had_worked, self._pipe = self._pipe is not None, None
            while self._waiting:
                self._waiting.popitem()[1].set_result(None)
        if had_worked:  # one that cannot start is not tried again
            self._running.release()

    @property
    def is_ready(self) -> bool:
        return self._pipe is not None

    def ask(self, question: Question) -> Future[Picture | None]:
        """None if it could not be made there. A page's picture goes ahead of the frames of drags."""
        answer: Future[Picture | None] = Future()
        answer.set_running_or_notify_cancel()
        with self._writing:
            if self._pipe is None or (question.moves and len(self._waiting) >= _MOST_WAITING):
                answer.set_result(None)
                return answer
            self._waiting[ticket := next(self._tickets)] = answer
            with contextlib.suppress(OSError, ValueError):  # it has ended, and `_listen` answers
                self._pipe.write(pickle.dumps((bool(question.moves), ticket, question)))
                self._pipe.flush()
        return answer

    def paint(self, question: Question) -> Picture:
        """A long queue is worth waiting in, since making the picture here would only add to the work."""
        answer, answered = self.ask(question), None
        while not answer.done() and answered != self._answered:
            answered = self._answered
            wait([answer], _PATIENCE)
        return (answer.done() and answer.result()) or picture(question)


PAINTER = Painter()


def work() -> None:
    """Answer questions until the server goes."""
    asked: PriorityQueue[tuple[bool, int, Question]] = PriorityQueue()

    def listen() -> None:
        with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                asked.put(pickle.load(sys.stdin.buffer))
        os._exit(0)

    def send(answer: object) -> None:
        sys.stdout.buffer.write(pickle.dumps(answer))
        sys.stdout.buffer.flush()

    threading.Thread(target=listen, daemon=True).start()
    picture(Question(link=link_to(presets()[DEFAULT_PRESET].scenario)))  # the first loads the rest
    gc.freeze()
    with contextlib.suppress(KeyboardInterrupt, OSError):
        send("ready")
        while True:
            _, ticket, question = asked.get()
            made = None
            try:
                made = picture(question)
            except InputError:
                pass
            except Exception:
                logging.getLogger("yearclass").exception("A picture of the Harvest page failed.")
            send((ticket, made))
    os._exit(0)
