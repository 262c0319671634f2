"""The scenarios that come with the terminal."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal

import resources

FIRST = "first-day"
_FOLDERS: dict[str, Literal["floor", "example"]] = {"floors": "floor", "examples": "example"}


@dataclass(frozen=True)
class Bundled:
    name: str
    path: Path
    title: str
    rulebook: str
    kind: Literal["floor", "example"]


def bundled_paths() -> dict[str, Path]:
    """Every bundled scenario by name, without opening any: floors before examples, and the first day first."""
    paths = [path for folder in _FOLDERS for path in sorted(resources.path("scenarios", folder).glob("*.toml"))]
    return {path.stem: path for path in sorted(paths, key=lambda path: path.stem != FIRST)}


@cache
def _describe(path: Path) -> Bundled:
    head = path.read_text("utf-8").partition("\n[")[0]  # the tables are not needed, and are most of the file
    top = tomllib.loads(head)
    return Bundled(path.stem, path, top["title"], top["rulebook"], _FOLDERS[path.parent.name])


def bundled() -> list[Bundled]:
    return [_describe(path) for path in bundled_paths().values()]
