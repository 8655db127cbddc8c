"""Start Chromium, WebKitGTK or Firefox under Selenium, from the programs that the system has."""

import contextlib
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver.webkitgtk.service import Service as WebKitService

from tests.fixtures.browser import CHROMIUM_FLAGS, light_chromium_path

# Selenium is always given its programs. Without this, it would download any that it missed.
os.environ["SE_OFFLINE"] = "true"


def _needed(path, what):
    if not path:
        pytest.skip(f"{what} is not installed; on Debian, `.ci/install` installs it")
    return str(path)


def _program(*names):
    return _needed(next(filter(None, map(shutil.which, names)), None), names[0])


@contextlib.contextmanager
def chromium(environment):
    options = webdriver.ChromeOptions()
    options.binary_location = _needed(light_chromium_path(), "Chromium")
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    only_here = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"
    for flag in (
        "--headless",
        "--disable-gpu",
        only_here,
        *CHROMIUM_FLAGS,
        *(["--no-sandbox"] if is_root else []),
    ):
        options.add_argument(flag)
    service = webdriver.ChromeService(_program("chromedriver"), env=environment)
    with webdriver.Chrome(options, service) as driver:
        yield driver


@contextlib.contextmanager
def firefox(environment):
    options = webdriver.FirefoxOptions()
    options.binary_location = _program("firefox-esr", "firefox")
    options.add_argument("-headless")
    for name, value in {
        "network.dns.disabled": True,
        # One page needs no spare processes.
        "dom.ipc.processPrelaunch.enabled": False,
        "fission.autostart": False,
    }.items():
        options.set_preference(name, value)
    service = webdriver.FirefoxService(_program("geckodriver"), env=environment)
    with webdriver.Firefox(options, service) as driver:
        yield driver


@contextlib.contextmanager
def webkit(environment):
    driver_path = _program("WebKitWebDriver")
    options = webdriver.WebKitGTKOptions()
    found = [
        path for folder in ("lib/*", "libexec") for path in Path("/usr").glob(f"{folder}/webkit*/MiniBrowser")
    ]
    options.binary_location = _needed(next(iter(found), None), "WebKitGTK's MiniBrowser")
    options.add_argument("--automation")
    with _virtual_screen() as display:
        # With no graphics card, compositing only costs time.
        plain = {"WEBKIT_DISABLE_COMPOSITING_MODE": "1", "GDK_BACKEND": "x11", "NO_AT_BRIDGE": "1"}
        service = WebKitService(driver_path, env={**environment, **plain, "DISPLAY": display})
        with webdriver.WebKitGTK(options, service) as driver:
            yield driver


@contextlib.contextmanager
def _virtual_screen():
    """WebKitGTK has no headless mode. Xvfb picks a free display, and prints its number when it is ready."""
    command = [_program("Xvfb"), "-displayfd", "1", "-screen", "0", "1600x1400x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as screen:
        try:
            yield f":{screen.stdout.readline().strip()}"
        finally:
            screen.terminate()


ENGINES = {"chromium": chromium, "webkit": webkit, "firefox": firefox}
