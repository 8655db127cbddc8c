"""The checkout's own Python environment. This needs only the standard library."""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

import platforms

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
IS_WINDOWS = os.name == "nt"
PYTHON = str(VENV / ("Scripts/python.exe" if IS_WINDOWS else "bin/python"))
# Windows allows a path 259 characters, and the packages' own take up to 135 of them.
LONGEST_WINDOWS_ROOT = 120


def install(*requirement_files: str) -> None:
    """Make `.venv` and install into it, unless that was done for these same files."""
    if not _is_usable():
        _make()
    for name in requirement_files:
        # A crew's laptop has no compiler, and a build would fail late and obscurely.
        _install_once(name, ["--only-binary", ":all:", "--requirement", name])
    _install_once("pyproject.toml", ["--no-deps", "--editable", "."])


def hand_over(arguments: "list[str]") -> None:
    """Become the environment's Python, so that a signal to this process reaches it."""
    if not IS_WINDOWS:
        os.execv(PYTHON, [PYTHON, *arguments])
    # Ctrl-C reaches the child too. An interrupt here would kill it before it had finished its requests.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call([PYTHON, *arguments]))


def _is_usable() -> bool:
    """Any supported Python may have made it, but that one may since have been removed or replaced."""
    try:
        asked = subprocess.run([PYTHON, platforms.__file__], capture_output=True)
    except OSError:
        return False
    if asked.returncode:
        return False
    stamp = VENV / "made-by"
    if not stamp.exists():
        stamp.write_bytes(asked.stdout)
    return stamp.read_bytes() == asked.stdout


def _make() -> None:
    if refusal := platforms.obstacle(platforms.this_python()):
        sys.exit(refusal)
    if IS_WINDOWS and len(str(ROOT)) > LONGEST_WINDOWS_ROOT and not _allows_long_paths():
        sys.exit("This folder's path is too long for Windows. Move it to C:\\weirlog, and run this again.")
    if VENV.is_symlink() or Path(sys.prefix).resolve() == VENV:
        sys.exit(f"{VENV} cannot be used as it is. Delete it, and run this again in a new terminal.")
    is_old = (VENV / "pyvenv.cfg").exists()
    if is_old:
        print("The Python that made .venv is gone or does not suit, so .venv is made again.", flush=True)
    try:
        venv.create(VENV, clear=is_old, with_pip=True, symlinks=not IS_WINDOWS)
    except (subprocess.CalledProcessError, SystemExit):
        sys.exit("Python could not make an environment. On Debian or Ubuntu, install python3-venv.")
    except OSError as error:
        sys.exit(
            f"{VENV} cannot be made: {error.strerror}. Stop any Weirlog that runs from it, "
            "or move this folder to your own on the computer's disk, and run this again."
        )
    if not _is_usable():
        sys.exit(f"The Python in {VENV} does not start. Install Python again, and run this with it.")


def _allows_long_paths() -> bool:
    if sys.platform != "win32":
        return False
    import winreg

    try:
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, r"SYSTEM\CurrentControlSet\Control\FileSystem") as key:
            return bool(winreg.QueryValueEx(key, "LongPathsEnabled")[0])
    except OSError:
        return False


def _install_once(name: str, arguments: "list[str]") -> None:
    stamp = VENV / f"installed-{name}"
    digest = hashlib.sha256(os.fsencode(ROOT) + (ROOT / name).read_bytes()).hexdigest().encode()
    if stamp.exists() and stamp.read_bytes() == digest:
        return
    print(f"Installing from {name}. This needs the network once.", flush=True)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, *arguments], cwd=ROOT):
        sys.exit("The installation failed; pip's reason is above. Check the network, and run this again.")
    stamp.write_bytes(digest)
