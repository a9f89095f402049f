"""Starting only a few users' runs at a time, in the order in which they were asked for.

Runs share one interpreter with the loop that sends their results. When dozens run at once, that loop seldom gets its
turn, and finished pages wait for seconds to be sent.
"""

import asyncio

from google.protobuf.message import DecodeError  # type: ignore[import-untyped]
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

_AT_ONCE = 6
_LONGEST_TURN = 0.2  # seconds; a longer run goes on, but keeps no one waiting
_LONGEST_ENDING = 200  # bytes, of the message that ends a run
NONE_RUNNING = asyncio.Event()  # for work that can wait


def _starts_a_run(content: bytes) -> bool:
    try:
        return bool(BackMsg.FromString(content).HasField("rerun_script"))
    except DecodeError:
        return False


def _ends_a_run(content: bytes) -> bool:
    if len(content) > _LONGEST_ENDING:
        return False
    sent = ForwardMsg.FromString(content)
    return bool(sent.HasField("script_finished") and sent.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN)


class Turns:
    """Middleware for Streamlit's socket."""

    def __init__(self, app: ASGIApp) -> None:
        self.app, self.free = app, asyncio.Semaphore(_AT_ONCE)
        self.running = 0
        NONE_RUNNING.set()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket":
            await self.app(scope, receive, send)
            return
        turn: list[asyncio.TimerHandle] = []

        def end_turn() -> None:
            if turn:
                turn.pop().cancel()
                self.free.release()
                self.running -= 1
                if not self.running:
                    NONE_RUNNING.set()

        async def receive_in_turn() -> Message:
            message = await receive()
            if not turn and _starts_a_run(message.get("bytes") or b""):
                await self.free.acquire()
                self.running += 1
                NONE_RUNNING.clear()
                turn.append(asyncio.get_running_loop().call_later(_LONGEST_TURN, end_turn))
            return message

        async def send_and_look(message: Message) -> None:
            await send(message)
            if turn and _ends_a_run(message.get("bytes") or b""):
                end_turn()

        await self.app(scope, receive_in_turn, send_and_look)
