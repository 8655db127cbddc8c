"""What `scripts/run` does on each kind of computer, which these tests fake."""

import importlib
import signal
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    return importlib.import_module


@pytest.fixture
def obstacle_on(script, monkeypatch):
    """Fakes what Python says of itself, and not what the script makes of that."""
    platforms = script("platforms")

    def fake(
        build, machine="", release="", *, version=(3, 15), bits=64, gil=True, name="CPython", sqlite=None
    ):
        with monkeypatch.context() as patch:
            patch.setattr("sysconfig.get_platform", lambda: build)
            patch.setattr("sysconfig.get_config_var", {"Py_GIL_DISABLED": int(not gil)}.get)
            patch.setattr("platform.machine", lambda: machine)
            patch.setattr("platform.mac_ver", lambda: (release, ("", "", ""), machine))
            patch.setattr("platform.libc_ver", lambda: tuple(release.partition(" ")[::2]))
            patch.setattr("platform.python_implementation", lambda: name)
            patch.setattr("sqlite3.sqlite_version_info", sqlite or (3, 45, 1))
            patch.setattr("sys.maxsize", 2 ** (bits - 1) - 1)
            patch.setattr("sys.version_info", (*version, 1, "final", 0))
            python = platforms.this_python()
        return platforms.obstacle(python)

    return fake


MAC = "macosx-10.15-universal2"


@pytest.mark.parametrize("version", [(3, 11), (3, 15)])
@pytest.mark.parametrize(
    "computer",
    [
        ("win-amd64", "AMD64"),
        ("win-amd64", "ARM64"),
        (MAC, "x86_64", "10.15.7"),
        (MAC, "x86_64", "10.16"),
        (MAC, "arm64", "12.0"),
        (MAC, "arm64", "26.1"),
        ("linux-x86_64", "x86_64", "glibc 2.28"),
        ("linux-aarch64", "aarch64", "glibc 2.41"),
    ],
    ids=str,
)
def test_a_supported_computer_is_accepted(obstacle_on, computer, version):
    assert obstacle_on(*computer, version=version) == ""


@pytest.mark.parametrize(
    ("computer", "details", "cause", "remedy"),
    [
        (("win-arm64", "ARM64"), {}, "Arm Python on Windows", "x64 (AMD64) build of Python 3.15"),
        (("win32", "AMD64"), {"bits": 32}, "32-bit", "x64 (AMD64)"),
        (("mingw_x86_64_ucrt_gnu", "AMD64"), {}, "MSYS2", "python.org"),
        (("win-amd64", "AMD64"), {"gil": False}, "free-threaded", "python.org"),
        (("win-amd64", "AMD64"), {"version": (3, 16)}, "this is 3.16", "Python 3.15"),
        ((MAC, "arm64", "15.1"), {"version": (3, 9)}, "this is 3.9", "Python 3.15 from python.org"),
        ((MAC, "arm64", "11.7"), {"version": (3, 9)}, "macOS 12.0", "Update macOS"),
        ((MAC, "x86_64", "10.14.6"), {}, "macOS 10.15", "Update macOS"),
        (("linux-x86_64", "x86_64", ""), {}, "musl", "Docker"),
        (("linux-x86_64", "x86_64", "musl 1.2.5"), {}, "musl", "Docker"),
        (("linux-x86_64", "x86_64", "glibc 2.17"), {}, "has 2.17", "Docker"),
        (("linux-aarch64", "aarch64", "glibc 2.36"), {"bits": 32}, "64-bit Python", "64-bit Linux"),
        (("linux-riscv64", "riscv64", "glibc 2.41"), {}, "riscv64", "another computer"),
        (("linux-x86_64", "x86_64", "glibc 2.36"), {"name": "PyPy"}, "PyPy", "conda-forge"),
        (("linux-x86_64", "x86_64", "glibc 2.28"), {"sqlite": (3, 26, 0)}, "has 3.26.0", "conda-forge"),
        (("freebsd-14.1-RELEASE-amd64", "amd64"), {}, "freebsd", "another computer"),
    ],
)
def test_any_other_is_told_the_cause_and_the_remedy(obstacle_on, computer, details, cause, remedy):
    said = obstacle_on(*computer, **details)
    assert cause in said and remedy in said


@pytest.fixture
def environment(script, monkeypatch, tmp_path):
    """A checkout in which making `.venv`, asking its Python and running pip are faked."""
    module = script("environment")
    folder, real_create = tmp_path / ".venv", module.venv.create
    python = folder / "answer"
    for name in ("requirements.txt", "pyproject.toml"):
        (tmp_path / name).touch()

    def create(path, *, clear, **_):
        real_create(path, clear=clear, symlinks=not module.IS_WINDOWS)
        python.write_bytes(b"3.15")

    def ask(command, **_):
        answer = python.read_bytes()
        return subprocess.CompletedProcess(command, int(answer == b"unsupported"), answer)

    monkeypatch.setattr(module, "pip_runs", [], raising=False)
    monkeypatch.setattr(module, "ROOT", tmp_path)
    monkeypatch.setattr(module, "VENV", folder)
    monkeypatch.setattr("venv.create", create)
    monkeypatch.setattr("subprocess.run", ask)
    monkeypatch.setattr("subprocess.call", lambda command, **_: module.pip_runs.append(command))
    return module


def test_a_refusal_comes_before_anything_is_made(environment, monkeypatch):
    monkeypatch.setattr("sysconfig.get_platform", lambda: "win-arm64")
    with pytest.raises(SystemExit, match="x64"):
        environment.install("requirements.txt")
    assert not environment.VENV.exists() and not environment.pip_runs


def test_a_working_environment_is_kept_whichever_python_runs_the_script(environment, monkeypatch):
    environment.install("requirements.txt")
    monkeypatch.setattr("sysconfig.get_platform", lambda: "win-arm64")
    environment.install("requirements.txt")
    assert len(environment.pip_runs) == 2 and "--only-binary" in environment.pip_runs[0]


@pytest.mark.parametrize("answer", [None, b"3.12", b"unsupported"], ids=["gone", "replaced", "unsupported"])
def test_an_environment_of_another_python_is_made_again(environment, answer):
    environment.install("requirements.txt")
    python = environment.VENV / "answer"
    python.write_bytes(answer) if answer else python.unlink()
    environment.install("requirements.txt")
    assert len(environment.pip_runs) == 4 and python.read_bytes() == b"3.15"


def test_the_environment_that_runs_the_script_is_not_deleted(environment, monkeypatch):
    environment.install("requirements.txt")
    (environment.VENV / "answer").write_bytes(b"unsupported")
    monkeypatch.setattr("sys.prefix", str(environment.VENV))
    with pytest.raises(SystemExit, match="new terminal"):
        environment.install("requirements.txt")
    assert (environment.VENV / "installed-requirements.txt").exists()


def test_a_folder_too_deep_for_windows_is_refused(environment, monkeypatch):
    monkeypatch.setattr(environment, "IS_WINDOWS", True)
    monkeypatch.setattr(environment, "_allows_long_paths", lambda: False)
    monkeypatch.setattr(environment, "ROOT", environment.ROOT / ("deep" * 30))
    with pytest.raises(SystemExit, match="too long for Windows"):
        environment.install("requirements.txt")


def test_on_windows_ctrl_c_waits_for_the_server_to_finish(environment, monkeypatch):
    monkeypatch.setattr(environment, "IS_WINDOWS", True)
    monkeypatch.setattr("subprocess.call", lambda command: signal.raise_signal(signal.SIGINT) or 7)
    before = signal.getsignal(signal.SIGINT)
    try:
        with pytest.raises(SystemExit, match="7"):
            environment.hand_over([])
    finally:
        signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("python", ["3.11", "3.14", "3.15"])
@pytest.mark.parametrize("system", ["linux x86_64", "darwin x86_64", "darwin arm64", "win32 AMD64"])
def test_each_dependency_has_one_pin_that_pyproject_allows(python, system):
    markers = dict(zip(("sys_platform", "platform_machine"), system.split(), strict=True))
    markers |= {"python_version": python, "python_full_version": f"{python}.0"}

    def applying(lines):
        wanted = [Requirement(line) for line in lines if not line.startswith("#")]
        return [each for each in wanted if not each.marker or each.marker.evaluate(markers)]

    pins = applying((ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines())
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for dependency in applying(project["dependencies"]):
        [[pin]] = [each.specifier for each in pins if each.name == dependency.name]
        assert pin.version in dependency.specifier, dependency


def test_the_real_python_answers_as_a_program():
    asked = subprocess.run([sys.executable, ROOT / "scripts" / "platforms.py"], capture_output=True)
    assert asked.stdout.startswith(b"%d.%d " % sys.version_info[:2]), asked.stderr
