"""The checkout's own Python environment. This needs only the standard library."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
OLDEST_PYTHON = (3, 11)


def install(*requirement_files: str) -> None:
    """Make `.venv` and install into it, unless that was done for these same files."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Weirlog needs Python 3.11 or later. Get it from python.org, and run this again with it.")
    if not Path(PYTHON).exists():
        try:
            venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
        except (subprocess.CalledProcessError, SystemExit):
            Path(PYTHON).unlink(missing_ok=True)
            sys.exit("Python could not make an environment. On Debian or Ubuntu, install python3-venv.")
    for name in requirement_files:
        _install_once(name, ["--requirement", name])
    _install_once("pyproject.toml", ["--no-deps", "--editable", "."])


def hand_over(arguments: "list[str]") -> None:
    """Become the environment's Python, so that a signal to this process reaches it."""
    if os.name != "nt":
        os.execv(PYTHON, [PYTHON, *arguments])
    try:
        sys.exit(subprocess.call([PYTHON, *arguments]))
    except KeyboardInterrupt:
        sys.exit(130)


def _install_once(name: str, arguments: "list[str]") -> None:
    stamp = VENV / f"installed-{name}"
    digest = hashlib.sha256(str(ROOT).encode() + (ROOT / name).read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text() == digest:
        return
    print(f"Installing from {name}. This needs the network once.", flush=True)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, *arguments], cwd=ROOT):
        sys.exit("The installation failed; pip's reason is above. Check the network, and run this again.")
    stamp.write_text(digest)
