"""The Pythons and the systems for which every pinned package has a wheel, and what to do on any other.

It must load on a Python that is too old for Weirlog, to say so. As a program it prints which Python it is,
and fails if Weirlog cannot be installed there.
"""

import importlib.util
import platform
import re
import sys
import sysconfig
from typing import NamedTuple

OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 15)
OLDEST_MACOS = {"x86_64": (10, 15), "arm64": (12, 0)}
OLDEST_GLIBC = (2, 28)
OLDEST_SQLITE = (3, 31)  # Django's rule.
LINUX_PROCESSORS = ("x86_64", "aarch64")

_ELSEWHERE = "Run Weirlog on another computer, and use this one's browser."
_IN_A_CONTAINER = "Use a newer Linux, or run Weirlog in Docker, as docs/server.md describes."


class Python(NamedTuple):
    version: "tuple[int, ...]"
    # The system and the processor that it was built for, which under emulation are not the computer's.
    system: str
    processor: str
    # Of macOS, or of glibc on Linux. Empty if there is none.
    system_version: "tuple[int, ...]" = ()
    bits: int = 64
    implementation: str = "CPython"
    free_threaded: bool = False
    sqlite: "tuple[int, ...]" = OLDEST_SQLITE


def this_python() -> Python:
    system, _, processor = sysconfig.get_platform().partition("-")
    release = ""
    if system == "macosx":
        # One build serves both processors.
        release, processor = platform.mac_ver()[0], platform.machine()
    elif system == "linux":
        library, release = platform.libc_ver()
        release = release if library == "glibc" else ""
    return Python(
        version=tuple(sys.version_info[:2]),
        system=system,
        processor=processor,
        system_version=tuple(map(int, re.findall(r"\d+", release)[:2])),
        bits=64 if sys.maxsize > 2**32 else 32,
        implementation=platform.python_implementation(),
        free_threaded=bool(sysconfig.get_config_var("Py_GIL_DISABLED")),
        sqlite=_sqlite_version(),
    )


def obstacle(python: Python) -> str:
    """Why Weirlog cannot be installed with this Python, and the remedy. Empty if it can."""
    # The system comes first, since no other Python would help there.
    return _in_system(python) or _in_python(python)


def dotted(version: "tuple[int, ...]") -> str:
    return ".".join(map(str, version))


def _in_system(python: Python) -> str:
    if python.system == "macosx":
        oldest = OLDEST_MACOS.get(python.processor, ())
        # To some programs, every macOS from 11 on calls itself 10.16.
        if python.system_version not in ((), (10, 16)) and python.system_version < oldest:
            return (
                f"Weirlog needs macOS {dotted(oldest)} or later on this Mac, which has "
                f"{dotted(python.system_version)}. Update macOS, and run this again."
            )
    elif python.system == "linux":
        if python.bits != 64:
            return "Weirlog needs a 64-bit Python. Install a 64-bit Linux, and run this again with its own."
        if python.processor not in LINUX_PROCESSORS:
            return f"Weirlog needs an x86-64 or Arm processor, and this is {python.processor}. {_ELSEWHERE}"
        if not python.system_version:
            return (
                "Weirlog needs a Linux with glibc, and this one has another C library, such as musl. "
                "Use Debian or Ubuntu, or run Weirlog in Docker, as docs/server.md describes."
            )
        if python.system_version < OLDEST_GLIBC:
            return (
                f"Weirlog needs glibc {dotted(OLDEST_GLIBC)} or later, and this Linux has "
                f"{dotted(python.system_version)}. {_IN_A_CONTAINER}"
            )
    elif not python.system.startswith(("win", "mingw", "cygwin", "msys")):
        return f"Weirlog needs Linux, macOS or Windows, and this is {python.system}. {_ELSEWHERE}"
    return ""


def _in_python(python: Python) -> str:
    newest = f"Python {dotted(NEWEST_PYTHON)}"
    source = {
        # python.org has no installer for Linux.
        "linux": f"{newest} with `conda create -n weirlog -c conda-forge python={dotted(NEWEST_PYTHON)}`",
        "macosx": f"{newest} from python.org",
    }.get(python.system, f"the x64 (AMD64) build of {newest} from python.org")
    remedy = f"Install {source}, and run this again with it."
    if (python.system, python.processor) == ("win", "arm64"):
        return f"Weirlog cannot use an Arm Python on Windows, but Windows 11 runs an x64 one too. {remedy}"
    if python.bits != 64:
        return f"Weirlog needs a 64-bit Python, and this one is 32-bit. {remedy}"
    if python.system not in ("linux", "macosx", "win"):
        return f"Weirlog cannot use a Python from Cygwin or MSYS2. {remedy}"
    if python.implementation != "CPython":
        return f"Weirlog needs the standard Python, and this is {python.implementation}. {remedy}"
    if not OLDEST_PYTHON <= python.version <= NEWEST_PYTHON:
        return (
            f"Weirlog needs Python {dotted(OLDEST_PYTHON)} to {dotted(NEWEST_PYTHON)}, "
            f"and this is {dotted(python.version)}. {remedy}"
        )
    if python.free_threaded:
        return f"Weirlog needs the standard build of Python, and this one is free-threaded. {remedy}"
    if python.sqlite < OLDEST_SQLITE:
        return (
            f"Weirlog needs SQLite {dotted(OLDEST_SQLITE)} or later, "
            f"and this Python has {dotted(python.sqlite) or 'none'}. {remedy}"
        )
    return ""


def _sqlite_version() -> "tuple[int, ...]":
    try:
        import sqlite3
    except ImportError:
        return ()
    return sqlite3.sqlite_version_info


if __name__ == "__main__":
    here = this_python()
    print(dotted(here.version), here.system, here.processor)
    sys.exit(obstacle(here) or (0 if importlib.util.find_spec("pip") else "This Python has no pip."))
