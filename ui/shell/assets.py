"""The page and its scripts, sent compressed, cached and early: a room's laptops share one wireless network.

Streamlit sends its own scripts uncompressed, and would have Plotly asked for only when the first chart arrives.
"""

import asyncio
import gzip
import re
import zlib
from functools import cache
from pathlib import Path

import streamlit as st
from starlette.datastructures import Headers
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from views.spec import plotly_script

_STREAMLIT = Path(st.__file__).parent / "static"
_UI = Path(__file__).resolve().parents[1]
_START = _UI / "shell" / "start.js"
_FOR_GOOD = "public, immutable, max-age=31536000"  # each name changes with its content
_TYPES = {".js": "text/javascript", ".css": "text/css"}
# Streamlit fetches the code of an element when it first meets one. These are on the first screen.
_FIRST_ELEMENTS = ("Html", "BidiComponent", "Button", "Selectbox", "Slider", "NumberInput", "Radio")
_THIS_COMPUTER = re.compile(r"(localhost|127\.0\.0\.1|\[::1\])(:\d+)?")  # where compressing only takes time
# React shows a grey box for half a second in place of each new kind of element, even if its code is already here.
_HOLDING_BACK = re.compile(rb"\+500(?=-[\w$]+\(\),10<)")
_FACTORY = b"this, () => {"
_REGISTER_ALL = re.compile(rb"[\w$]+\.register\(\[((?:[\w$]+\(\),){20,}[\w$]+\(\))\]\)")


@cache
def plotly() -> tuple[str, bytes]:
    """The address and text of the installed plotly.js, with its kinds of chart left for chart.js to set up.

    It would set up some fifty as it loads, maps and 3D among them, which is most of its time. Yearclass draws four.
    """
    whole = plotly_script().read_bytes()
    if found := _REGISTER_ALL.search(whole, max(whole.rfind(b".register([") - 20, 0)):
        kinds = found[1].replace(b"()", b"")
        whole = b"%swindow.yearclassKinds=[%s]%s" % (whole[: found.start()], kinds, whole[found.end() :])
    if _FACTORY in whole[:1000] and whole.rstrip().endswith(b"}));"):
        # In brackets, a function is compiled while it arrives, and not again on the page's own thread when called.
        whole = whole.replace(_FACTORY, b"this, (() => {", 1).rstrip().removesuffix(b";") + b");"
    return f"static/js/plotly.{zlib.crc32(whole):08x}.js", whole


@cache
def _modules() -> tuple[str, dict[str, Path]]:
    """The address of a folder that holds our own scripts as `ui/` does, and each of them by its address."""
    paths = sorted(set(_UI.glob("*/*.js")) - {_START})
    folder = f"static/js/yearclass.{zlib.crc32(b''.join(path.read_bytes() for path in paths)):08x}/"
    return folder, {folder + path.relative_to(_UI).as_posix(): path for path in paths}


def module(name: str) -> str:
    """A component's script that stands for `ui/name`. Streamlit would send the whole of it again with each draw."""
    return f"""const mount = document.querySelector('script[src*="static/js/"]').src.split("static/js/")[0];
        export default (await import(mount + "{_modules()[0]}{name}")).default;"""


@cache
def _scripts() -> dict[str, Path]:
    paths = (path for path in (_STREAMLIT / "static").glob("*/*") if path.suffix in _TYPES)
    return {path.relative_to(_STREAMLIT).as_posix(): path for path in paths} | _modules()[1]


@cache
def _page() -> bytes:
    """Streamlit's page, with start.js before its scripts and with early requests for those that would come later."""
    first = [name for name in _scripts() if Path(name).name.partition(".")[0] in _FIRST_ELEMENTS]
    ours = [
        f"<script>{_START.read_text(encoding='utf-8')}</script>",
        f'<script async id="yearclass-plotly" src="./{plotly()[0]}" onerror="this.remove()"></script>',
        *(f'<script type="module" crossorigin src="./{name}"></script>' for name in first if name.endswith(".js")),
        *(f'<link rel="modulepreload" href="./{name}">' for name in _modules()[1]),
    ]
    page = (_STREAMLIT / "index.html").read_text(encoding="utf-8").replace(">Streamlit</title>", ">Yearclass</title>")
    return page.replace("</head>", "\n".join([*ours, "</head>"]), 1).encode()


def _content(name: str) -> bytes:
    if name == plotly()[0]:
        return plotly()[1]
    content = _scripts()[name].read_bytes()
    return _HOLDING_BACK.sub(b"+0", content) if "/react-dom." in name else content


class Assets:
    """Middleware that answers for the page and its scripts, and passes everything else to Streamlit."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        self.base = f"/{st.get_option('server.baseUrlPath').strip('/')}/".replace("//", "/")
        self.compressed: dict[str, asyncio.Future[bytes]] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        ours = scope["type"] == "http" and scope["method"] == "GET" and scope["path"].startswith(self.base)
        response = await self._response(scope["path"].removeprefix(self.base), scope) if ours else None
        await (response or self.app)(scope, receive, send)

    async def _response(self, name: str, scope: Scope) -> Response | None:
        if name == "harvest":  # Streamlit serves its first page, and marks it in the menu, at / alone
            return RedirectResponse(f"./?{scope['query_string'].decode('latin-1')}".removesuffix("?"))
        if re.fullmatch(r"[\w-]*", name) and name != "oauth2callback":
            return Response(_page(), media_type="text/html", headers={"Cache-Control": "no-cache"})
        if not name.startswith("static/") or (name != plotly()[0] and name not in _scripts()):
            return None
        headers, kind = {"Cache-Control": _FOR_GOOD, "Vary": "Accept-Encoding"}, _TYPES[Path(name).suffix]
        asked = Headers(scope=scope)
        if "gzip" not in asked.get("accept-encoding", "") or _THIS_COMPUTER.fullmatch(asked.get("host", "")):
            return Response(_content(name), media_type=kind, headers=headers)
        if name not in self.compressed:  # once, however many ask at the same moment
            self.compressed[name] = asyncio.ensure_future(asyncio.to_thread(gzip.compress, _content(name), 6))
        content = await asyncio.shield(self.compressed[name])
        return Response(content, media_type=kind, headers=headers | {"Content-Encoding": "gzip"})
