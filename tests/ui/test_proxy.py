"""The nginx example of docs/serving.md, before two real servers and a mock sign-in."""

import asyncio
import os
import re
import shutil
from http.client import HTTPConnection

import pytest
from support import ROOT, finished

from benchmarks.dashboard import free_port, serving
from benchmarks.visitor import visiting

NGINX = shutil.which("nginx") or shutil.which("/usr/sbin/nginx")
AROUND = """daemon off; master_process off; pid nginx.pid; events {{}}
http {{
    log_format places "$upstream_addr"; access_log places.log places;
    client_body_temp_path a; proxy_temp_path b; fastcgi_temp_path c; uwsgi_temp_path d; scgi_temp_path e;
    server {{
        listen 127.0.0.1:{sign_in}; access_log off;
        if ($cookie_token = "wrong") {{ return 401; }}
        return 204;
    }}
    {example}
}}"""


def home(port, cookie=""):
    connection = HTTPConnection("127.0.0.1", port)
    connection.request("GET", "/", headers={"Cookie": cookie})
    response = connection.getresponse()
    connection.close()
    return response


def test_each_users_upload_reaches_their_own_server(tmp_path):
    if NGINX is None:
        (pytest.fail if os.getenv("YEARCLASS_REQUIRE_BROWSER") else pytest.skip)("nginx is not installed")
    example = re.search(r"```nginx\n(.*?)```", (ROOT / "docs" / "serving.md").read_text(encoding="utf-8"), re.DOTALL)[1]

    async def user(number):
        cookie = home(port).getheader("Set-Cookie", "").partition(";")[0]
        async with visiting(port, "survey", cookie=cookie) as visitor:
            await visitor.upload("Add your own", f"lake {number}.csv", b"TL_mm\n300\n320\n410\n")
            assert f"lake {number}" in visitor.answer and not visitor.faults

    async def users():
        await asyncio.gather(*map(user, range(4)))

    with serving() as one, serving() as other:
        port, sign_in = free_port(), free_port()
        example = re.sub(r" *ssl_.*\n", "", example).replace("443 ssl", f"127.0.0.1:{port}")
        ports = {"8501": one.port, "8502": other.port, "4180": sign_in}
        example = re.sub(r":(8501|8502|4180);", lambda found: f":{ports[found[1]]};", example)
        (tmp_path / "nginx.conf").write_text(AROUND.format(sign_in=sign_in, example=example))
        # `serving` adds the port as a last word, which here falls to the shell.
        with serving(("sh", "-c", f"exec {NGINX} -p . -c nginx.conf -e stderr"), tmp_path, port):
            assert home(port, "token=wrong").status == 401
            finished(users())
            assert all(home(port).status == 200 for _ in range(40))
        assert {f"127.0.0.1:{each.port}" for each in (one, other)} <= set((tmp_path / "places.log").read_text().split())
