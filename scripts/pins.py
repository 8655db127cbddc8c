"""Make the requirements files again from pyproject.toml, or check that their pins have wheels everywhere.

It needs uv, in `.venv` or on the PATH.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from environment import PYTHON, ROOT
from platforms import LINUX_PROCESSORS, NEWEST_PYTHON, OLDEST_GLIBC, OLDEST_MACOS, OLDEST_PYTHON, dotted

RUN, DEV = ROOT / "requirements.txt", ROOT / "requirements-dev.txt"
_MADE_BY = "Made by `python3 scripts/pins.py make`."

# Each system as uv names it, with the oldest macOS on which its wheels must load.
TARGETS = {
    **{f"{each}-manylinux_{OLDEST_GLIBC[0]}_{OLDEST_GLIBC[1]}": "" for each in LINUX_PROCESSORS},
    "x86_64-apple-darwin": dotted(OLDEST_MACOS["x86_64"]),
    "aarch64-apple-darwin": dotted(OLDEST_MACOS["arm64"]),
    "x86_64-pc-windows-msvc": "",
}
# The test tools' wheels for an Intel Mac start later than Weirlog's own.
_OLDEST_MACOS_FOR_TESTS = "12.0"


def make(upgrades: list[str]) -> None:
    """A pin stays as it is, unless it is to be upgraded or pyproject.toml now rules it out."""
    options = [f"--upgrade-package={name}" for name in upgrades]
    run = _resolved(_pins(RUN), options)
    _write(RUN, [f"# Pins for the dependencies in pyproject.toml, for every platform. {_MADE_BY}", *run])
    both = _resolved(run + _pins(DEV), [*options, "--all-extras", "--constraints", str(RUN)])
    heading = [
        f"# Pins for the test and lint extras in pyproject.toml. {_MADE_BY}",
        f"--requirement {RUN.name}",
    ]
    in_run = set(map(_name, run))
    _write(DEV, [*heading, *(pin for pin in both if _name(pin) not in in_run)])


def check(files: list[Path], pythons: list[str]) -> bool:
    cases = [(file, target, python) for file in files for target in TARGETS for python in pythons]
    # Each mostly waits for the network. The first fills uv's cache for the rest.
    with ThreadPoolExecutor(4) as threads:
        faults = [_fault(*cases[0]), *threads.map(lambda case: _fault(*case), cases[1:])]
    for (file, target, python), fault in zip(cases, faults, strict=True):
        if fault:
            print(f"{file.name} cannot be installed from wheels on {target}, Python {python}:\n{fault}\n")
    print(f"{faults.count('')} of {len(cases)} sets of wheels resolve, for Python {', '.join(pythons)}.")
    return not any(faults)


def _fault(file: Path, target: str, python: str) -> str:
    macos = _OLDEST_MACOS_FOR_TESTS if file.name == DEV.name else TARGETS[target]
    options = ["--only-binary", ":all:", "--python-platform", target, "--python-version", python]
    done = _compile([str(file), *options], MACOSX_DEPLOYMENT_TARGET=macos)
    if done.returncode:
        return done.stderr.strip() or "uv failed."
    listed = _pins(file) + (_pins(file.with_name(RUN.name)) if file.name == DEV.name else [])
    pinned = {pin.partition(" ")[0] for pin in listed}
    loose = [pin for pin in done.stdout.split() if pin not in pinned]
    return f"It needs {', '.join(loose)}, with no pin." if loose else ""


def _resolved(preferred: list[str], options: list[str]) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        # uv keeps to the versions that its output file already has.
        output = Path(folder) / "pins.txt"
        _write(output, preferred)
        everywhere = ["--universal", "--python-version", dotted(OLDEST_PYTHON), "--output-file", str(output)]
        done = _compile([str(ROOT / "pyproject.toml"), *everywhere, *options])
        if done.returncode:
            sys.exit(done.stderr)
        return _pins(output)


def _compile(arguments: list[str], **variables: str) -> subprocess.CompletedProcess[str]:
    uv = shutil.which("uv", path=Path(PYTHON).parent) or shutil.which("uv")
    if not uv:
        sys.exit(f"This needs uv. Install it with `{PYTHON} -m pip install uv`.")
    command = [uv, "pip", "compile", "--no-header", "--no-annotate", "--python", sys.executable, *arguments]
    return subprocess.run(command, env={**os.environ, **variables}, capture_output=True, encoding="utf-8")


def _pins(file: Path) -> list[str]:
    return re.findall(r"^[\w.-]+==.*", file.read_text(encoding="utf-8"), re.MULTILINE)


def _name(pin: str) -> str:
    return pin.partition("==")[0]


def _write(file: Path, lines: list[str]) -> None:
    file.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    actions = parser.add_subparsers(dest="action", required=True)
    making = actions.add_parser("make", help="write both requirements files")
    making.add_argument("upgrades", metavar="PACKAGE", nargs="*", help="move this pin to the latest release")
    checking = actions.add_parser("check", help="resolve wheels only, for every supported system")
    checking.add_argument("files", metavar="FILE", nargs="*", type=Path, default=[RUN])
    checking.add_argument("--every-python", action="store_true", help="not only the oldest and the newest")
    arguments = parser.parse_args()
    if arguments.action == "make":
        return make(arguments.upgrades)
    pythons = [f"3.{minor}" for minor in range(OLDEST_PYTHON[1], NEWEST_PYTHON[1] + 1)]
    if not check(arguments.files, pythons if arguments.every_python else [pythons[0], pythons[-1]]):
        sys.exit(1)


if __name__ == "__main__":
    main()
