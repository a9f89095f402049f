"""The address at which a browser asks for a frame while a slider is held. It changes nothing, and needs no session."""

import asyncio
import gzip
from importlib import import_module
from types import ModuleType

import streamlit as st
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

_LARGEST = 200_000  # bytes; two links with a survey's lakes in each are a tenth of that
_AFTER_THE_START = 5  # seconds, so that the first page does not wait for the painter to load


class Frames:
    """Middleware that answers a POST to `frames`, and passes everything else on."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        self.path = f"/{st.get_option('server.baseUrlPath').strip('/')}/frames".replace("//", "/")
        self.painting: ModuleType | None = None
        self.one_at_a_time = asyncio.Lock()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            loop = asyncio.get_running_loop()
            loop.call_later(_AFTER_THE_START, loop.run_in_executor, None, self._load)
        ours = scope["type"] == "http" and scope["method"] == "POST" and scope["path"] == self.path
        await (await self._response(Request(scope, receive)) if ours else self.app)(scope, receive, send)

    def _load(self) -> ModuleType:
        self.painting = import_module("ui.harvest.painter")
        self.painting.PAINTER.start()
        return self.painting

    async def _response(self, request: Request) -> Response:
        # A page of another site cannot send this type without leave.
        size = request.headers.get("content-length", "")
        if request.headers.get("content-type") != "application/json" or not size.isdecimal() or int(size) > _LARGEST:
            return PlainTextResponse(f"A frame is asked for with JSON of at most {_LARGEST:,} bytes.", 400)
        painting = self.painting or await asyncio.to_thread(self._load)
        try:
            question = painting.Question.model_validate_json(await request.body())
            if painting.PAINTER.is_ready:
                made = await asyncio.wrap_future(painting.PAINTER.ask(question))
            else:
                painting.PAINTER.start()
                async with self.one_at_a_time:
                    made = await asyncio.to_thread(painting.picture, question)
        except (ValueError, painting.InputError, ClientDisconnect):
            made = None
        if made is None:
            return PlainTextResponse("There is no frame for that.", 422)
        content, headers = made.text.encode(), {"Cache-Control": "no-store"}
        if "gzip" in request.headers.get("accept-encoding", ""):
            content, headers = gzip.compress(content, 1), headers | {"Content-Encoding": "gzip"}
        return Response(content, media_type="application/json", headers=headers)
