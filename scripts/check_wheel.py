"""Install Weirlog into a new environment, and check that it serves the demo from an empty folder.

With no argument it builds a wheel. An argument is what pip should install, such as git+file:///path.
"""

import http.cookiejar
import os
import re
import socket
import subprocess
import sys
import tempfile
import time
import urllib.parse
import urllib.request
import venv
from pathlib import Path

from environment import ROOT

PUBLISHED = {"lost-river": "23,685", "steep-creek": "477", "coquille": "13,675", "deep-creek": "40,371"}


def install(folder: Path, source: str | None) -> Path:
    venv.create(folder / "venv", with_pip=True)
    programs = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    if source is None:
        subprocess.run([programs / "pip", "wheel", "--quiet", "--no-deps", ROOT], check=True, cwd=folder)
        source = str(next(folder.glob("*.whl")))
    pins = ["--constraint", str(ROOT / "requirements.txt")]
    subprocess.run([programs / "pip", "install", "--quiet", *pins, source], check=True, cwd=folder)
    return programs / "weirlog"


def check_demo(address: str, server: subprocess.Popen[bytes]) -> None:
    cookies = urllib.request.HTTPCookieProcessor(http.cookiejar.CookieJar())
    browser = urllib.request.build_opener(cookies, urllib.request.ProxyHandler({}))

    def fetch(path: str, form: dict[str, str] | None = None) -> str:
        body = urllib.parse.urlencode(form).encode() if form else None
        return browser.open(address + path, body, timeout=60).read().decode(errors="replace")

    started = time.monotonic()
    while True:
        try:
            first_page = fetch("/")
            break
        except OSError:
            if server.poll() is not None or time.monotonic() - started > 180:
                sys.exit("The installed demo did not start.")
            time.sleep(0.1)
    print(f"The demo was up after {time.monotonic() - started:.1f} s.", flush=True)
    token = re.findall(r'name="csrfmiddlewaretoken" value="(\w+)"', first_page)[0]
    home = fetch("/accounts/sign-in/", {"csrfmiddlewaretoken": token, "demo_user": "biologist"})
    for project, number in PUBLISHED.items():
        path = re.findall(rf'href="(/p/{project}/\d+/)"', home)[0]
        # A slow machine serves the demo before its last estimates are done.
        while number not in (dashboard := fetch(path)):
            if time.monotonic() - started > 180:
                sys.exit(f"The {project} dashboard does not show {number}.")
            time.sleep(1)
    print(f"It showed every published estimate after {time.monotonic() - started:.1f} s.", flush=True)
    for page in (dashboard, fetch("/field/"), fetch("/api/v1/docs/")):
        for asset in re.findall(r'(?:src|href)="(/[^"]+\.(?:js|css|svg))"', page):
            fetch(asset)
    fetch("/charts/vega.js")


def main() -> None:
    # On Windows, the server's child may still have its files open at the end.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name, socket.socket() as probe:
        folder = Path(name)
        weirlog = install(folder, sys.argv[1] if sys.argv[1:] else None)
        (folder / "empty").mkdir()
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
        probe.close()
        environment = {**os.environ, "WEIRLOG_HOME": str(folder / "home"), "PYTHONPATH": ""}
        command = [str(weirlog), "serve", "--demo", "--port", str(port)]
        with subprocess.Popen(command, cwd=folder / "empty", env=environment) as server:
            try:
                check_demo(f"http://127.0.0.1:{port}", server)
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
