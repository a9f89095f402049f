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
from collections import deque
from concurrent.futures import Future, wait
from queue import SimpleQueue
from typing import IO

from files.presets import DEFAULT_PRESET, presets
from files.scenarios import link_to
from model.common import InputError
from views import workers
from views.harvest.picture import Picture, Question, picture

_PATIENCE = 0.5  # seconds with no answer to anyone, as behind a huge lake; after that a page makes its own picture


class Painter:
    def __init__(self) -> None:
        self._pipe: IO[bytes] | None = None
        self._waiting: deque[Future[Picture | None]] = deque()
        self._answered = 0
        self._writing, self._running = threading.Lock(), threading.Lock()

    def start(self) -> None:
        """Unless it is running."""
        if self._running.acquire(blocking=False):
            threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        pipe = subprocess.PIPE
        with (
            contextlib.suppress(EOFError, OSError, pickle.UnpicklingError),
            subprocess.Popen(workers.command(__name__), stdin=pipe, stdout=pipe, env=workers.environment()) as process,
        ):
            assert process.stdout
            pickle.load(process.stdout)
            self._pipe = process.stdin
            while True:
                made = pickle.load(process.stdout)
                self._answered += 1
                self._waiting.popleft().set_result(made)
        with self._writing:
            had_worked, self._pipe = self._pipe is not None, None
            while self._waiting:
                self._waiting.pop().set_result(None)
        if had_worked:  # one that cannot start is not tried again
            self._running.release()

    @property
    def is_ready(self) -> bool:
        return self._pipe is not None

    def ask(self, question: Question) -> Future[Picture | None]:
        """None if it could not be made there."""
        answer: Future[Picture | None] = Future()
        answer.set_running_or_notify_cancel()
        with self._writing:
            if self._pipe is None:
                answer.set_result(None)
                return answer
            self._waiting.append(answer)
            with contextlib.suppress(OSError, ValueError):  # it has ended, and `_listen` answers
                self._pipe.write(pickle.dumps(question))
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


def first_picture() -> None:
    """The one that the dashboard opens on. Making it loads all that the others need."""
    picture(Question(link=link_to(presets()[DEFAULT_PRESET].scenario)))


def work() -> None:
    """Answer questions in their turn until the server goes."""
    asked: SimpleQueue[Question] = SimpleQueue()

    def listen() -> None:  # or a full pipe would hold up the server
        with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                asked.put(pickle.load(sys.stdin.buffer))
        os._exit(0)

    def send(answer: object) -> None:
        sys.stdout.buffer.write(pickle.dumps(answer))
        sys.stdout.buffer.flush()

    threading.Thread(target=listen, daemon=True).start()
    first_picture()
    gc.freeze()
    with contextlib.suppress(KeyboardInterrupt, OSError):
        send("ready")
        while True:
            question, made = asked.get(), None
            try:
                made = picture(question)
            except InputError:
                pass
            except Exception:
                logging.getLogger("yearclass").exception("A picture of the Harvest page failed.")
            send(made)
    os._exit(0)
