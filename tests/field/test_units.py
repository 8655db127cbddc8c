import shutil
import subprocess
from pathlib import Path

import pytest


@pytest.mark.skipif(not shutil.which("node"), reason="Node is not installed")
def test_the_tablets_rules_pass_their_unit_tests():
    files = sorted(Path(__file__).with_name("unit").glob("*.test.js"))
    assert files
    done = subprocess.run(["node", "--test", *files], capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stdout + done.stderr
