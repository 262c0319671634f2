"""Make a private environment from the pinned versions, and run one task in it.

usage: python packaging/bootstrap.py TASK [ARGUMENTS]

  run          open the terminal; takes the arguments of pace-terminal
  pace         the command line; takes the arguments of pace
  test         run the tests with no display; takes the arguments of pytest
  lint         check style, types and the direction of imports
  bench        print each speed figure beside its baseline
  screenshots  draw the manual's pictures again
  build        build a folder that runs without Python; takes the arguments of packaging/freeze.py

The environment is .venv-VERSION in the project's folder, or the folder that PACE_VENV names.
"""

from __future__ import annotations  # so that an old Python gets as far as being told so

import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
OLDEST_PYTHON = (3, 11)


class Task(NamedTuple):
    pins: list[str]
    commands: list[list[str]]  # each is given to Python; the last also gets the user's arguments
    in_place: bool = False  # runs in the user's folder, so that their relative paths hold


_REQUIRE_QT = ["-c", "import widgets.system_libraries as libraries; libraries.require_qt()"]
_LINT_IMPORTS = ["-c", "from importlinter.cli import lint_imports_command as check; check()"]
TASKS = {
    "run": Task(["run"], [["-P", "-m", "widgets"]], in_place=True),
    "pace": Task(["run"], [["-P", "-c", "import sys, terminal.cli; sys.argv[0] = 'pace'; terminal.cli.main()"]], True),
    "test": Task(["run", "test"], [_REQUIRE_QT, ["-m", "pytest", "-n", "auto", "--maxprocesses", "8"]]),
    "lint": Task(
        ["run", "test", "lint"],
        [
            ["-m", "ruff", "check"],
            ["-m", "ruff", "format", "--check"],
            _LINT_IMPORTS,
            ["-m", "mypy"],
        ],
    ),
    "bench": Task(["run", "test", "bench"], [_REQUIRE_QT, ["-m", "tests.benchmarks"]]),
    "screenshots": Task(["run", "test"], [_REQUIRE_QT, ["-m", "tests.screenshots"]]),
    "build": Task(["run", "test", "build"], [_REQUIRE_QT, ["packaging/freeze.py"]]),
}


class SetupError(Exception):
    """Why the environment could not be made, and what to do about it."""


class Environment:
    """A virtual environment that records each step before and after taking it, so that any can be taken again."""

    def __init__(self, folder: Path, project: Path = ROOT) -> None:
        self.folder = folder
        self.project = project
        self.python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        self._records = folder / "bootstrap"

    def prepare(self, groups: list[str]) -> None:
        if not self._is_sound():
            self._create()
        for group in groups:
            self._install(group, _digest(self._pins(group)), ["--requirement", str(self._pins(group))])
        recipe = _digest(self.project / "pyproject.toml")
        self._install("project", recipe, ["--no-build-isolation", "--editable", str(self.project)])

    def _pins(self, group: str) -> Path:
        return self.project / "packaging" / "pins" / f"{group}.txt"

    def _identity(self) -> str:
        """An environment does not survive a move, or a change of the Python beneath it."""
        return f"{sys.version} {sys.base_prefix} {self.folder} {self.project}"

    def _recorded(self, step: str) -> str:
        try:
            return (self._records / step).read_text(encoding="utf-8", errors="replace")
        except FileNotFoundError:
            return ""

    def _record(self, step: str, state: str) -> None:
        self._records.mkdir(parents=True, exist_ok=True)
        (self._records / step).write_text(state, encoding="utf-8")

    def _is_sound(self) -> bool:
        """Changed pins mean starting again, which is the only way to be rid of a package that was dropped."""
        if self._recorded("python") != self._identity() or not self.python.exists():
            return False
        recorded = ((self._recorded(pins.stem), pins) for pins in self._pins("run").parent.glob("*.txt"))
        return all(not state or state.endswith(_digest(pins)) for state, pins in recorded)

    def _create(self) -> None:
        if self.folder.is_dir() and any(self.folder.iterdir()) and not self._records.is_dir():
            raise SetupError(f"{self.folder} holds files that this script did not make. Name another in PACE_VENV.")
        if Path(sys.prefix).resolve() == self.folder:
            raise SetupError(f"{self.folder} must be made again. Deactivate it, then run this command once more.")
        if importlib.util.find_spec("ensurepip") is None:
            raise SetupError("This Python cannot make environments. On Debian or Ubuntu: sudo apt install python3-venv")
        _say(f"Making an environment in {self.folder}")
        self._record("python", "")
        self._empty()
        venv.create(self.folder, with_pip=True, symlinks=os.name != "nt")
        self._record("python", self._identity())

    def _empty(self) -> None:
        """The folder of records stays, as the proof that what an interruption leaves is ours to delete."""
        for path in [*self._records.iterdir(), *self.folder.iterdir()]:
            if path.is_symlink() or path.is_file():
                path.unlink()
            elif path != self._records:
                shutil.rmtree(path)

    def _install(self, step: str, digest: str, what: list[str]) -> None:
        state = self._recorded(step)
        if state == f"done {digest}":
            return
        _say("Installing the project" if step == "project" else f"Installing packaging/pins/{step}.txt")
        # A package cut off half way may look installed, and may be impossible to uninstall.
        again = ["--ignore-installed"] if state.startswith("begun") else []
        self._record(step, f"begun {digest}")
        pip = [str(self.python), "-I", "-m", "pip", "install", "--no-deps", "--disable-pip-version-check"]
        quiet = ["--quiet"] if step == "project" else []
        # Standard output is the task's, which may be piped.
        if subprocess.run([*pip, *quiet, *again, *what], stdout=sys.stderr, check=False).returncode:
            raise SetupError("The install failed, for the reason above. Run this command again to carry on.")
        self._record(step, f"done {digest}")


def _digest(file: Path) -> str:
    return hashlib.sha256(file.read_text(encoding="utf-8").encode()).hexdigest()


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def run_task(task: Task, python: Path, arguments: list[str]) -> int:
    """Every check of a task runs even if one fails, except that nothing runs without Qt."""
    variables = dict(os.environ, PATH=f"{python.parent}{os.pathsep}{os.environ.get('PATH', '')}")
    if task is TASKS["test"]:
        variables["QT_QPA_PLATFORM"] = "offscreen"
    status = 0
    for command in task.commands:
        line = [str(python), *command, *(arguments if command is task.commands[-1] else [])]
        with subprocess.Popen(line, cwd=None if task.in_place else ROOT, env=variables) as process:
            try:
                process.wait()
            except KeyboardInterrupt:
                return process.wait()  # it got the same Ctrl+C, and may have a journal to close
        status = status or process.returncode
        if status and command is _REQUIRE_QT:
            break
    return status


def main(arguments: list[str]) -> int:
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if not arguments or arguments[0] not in TASKS:
        _say(f"There is no task called {arguments[0]!r}.\n\n{__doc__}" if arguments else str(__doc__))
        return 2
    version = "{}.{}".format(*sys.version_info)
    if sys.version_info < OLDEST_PYTHON:
        _say("PACE Terminal needs Python {}.{} or later, and this is {}.".format(*OLDEST_PYTHON, version))
        return 2
    task = TASKS[arguments[0]]
    environment = Environment(Path(os.environ.get("PACE_VENV") or ROOT / f".venv-{version}").resolve())
    try:
        environment.prepare(task.pins)
    except (SetupError, OSError, subprocess.CalledProcessError) as error:
        _say(str(error))
        return 1
    except KeyboardInterrupt:
        _say("Interrupted. Run this command again to carry on.")
        return 130
    return run_task(task, environment.python, arguments[1:])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
