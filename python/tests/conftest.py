"""The tests are of the installed package."""

import subprocess
import sys
import textwrap
from collections.abc import Callable
from pathlib import Path

import pytest


@pytest.fixture
def run_python(tmp_path: Path) -> Callable[..., str]:
    """Runs a script in a new interpreter, which must end well and quietly. The time limit only ends a hang."""

    def run(script: str, *launcher: str) -> str:
        path = tmp_path / "script.py"
        path.write_text(textwrap.dedent(script), encoding="utf-8")
        command = [*launcher, sys.executable, "-W", "ignore::DeprecationWarning", str(path)]
        done = subprocess.run(command, capture_output=True, text=True, timeout=600, cwd=tmp_path)
        complaints = [line for line in done.stderr.splitlines() if not (launcher and line.startswith("qemu"))]
        assert (done.returncode, complaints) == (0, []), done.stderr
        return done.stdout.strip()

    return run
