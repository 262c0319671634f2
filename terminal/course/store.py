"""The course's file: an SQLite database of records. A change is whole or absent, whenever the program is killed."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import RLock
from typing import TypeVar

import msgspec
from msgspec import Struct

from terminal.errors import BadInput
from terminal.floor.database import connect

FORMAT = 1
APPLICATION_ID = int.from_bytes(b"PACC")
_SCHEMA = f"""
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {FORMAT};
CREATE TABLE records (kind TEXT NOT NULL, key TEXT NOT NULL, data TEXT NOT NULL, PRIMARY KEY (kind, key));
"""
_BUSY_SECONDS = 10
R = TypeVar("R", bound=Struct)


class RecordStore:
    """Records by their class and a key. Threads may share one, and processes may each have their own."""

    def __init__(self, path: Path, *, new: bool = False) -> None:
        self.path = path
        self._lock = RLock()
        with self._explained():
            self._db = connect(path, "mode=rwc" if new else "mode=rw", _BUSY_SECONDS)
            self._db.isolation_level = None
        try:
            self._check(new)
        except BadInput:
            self.close()
            raise

    def _check(self, new: bool) -> None:
        with self._explained():
            self._db.execute("PRAGMA trusted_schema = OFF")
            if new:
                self._db.executescript(_SCHEMA)
            (kind,), (version,) = (
                self._db.execute(f"PRAGMA {x}").fetchone() for x in ("application_id", "user_version")
            )
        if kind != APPLICATION_ID:
            raise BadInput("this is not a PACE Terminal course", str(self.path))
        if version > FORMAT:
            cause = f"this course is from a newer release (format {version}; this one reads up to {FORMAT})"
            raise BadInput(cause, str(self.path))

    def close(self) -> None:
        if hasattr(self, "_db"):
            self._db.close()

    def __del__(self) -> None:
        self.close()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            with self._lock:
                yield
        except sqlite3.OperationalError as error:
            moved = getattr(error, "sqlite_errorname", "") == "SQLITE_READONLY_DBMOVED"
            cause = "it was moved or deleted while it was open" if moved else error
            raise BadInput(f"the course cannot be read or saved ({cause})", str(self.path)) from None
        except (sqlite3.DatabaseError, msgspec.DecodeError):
            raise BadInput("the course's file is damaged, or is not a course", str(self.path)) from None

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All that is done inside is saved together, or not at all. It may be nested."""
        with self._explained():
            if self._db.in_transaction:
                yield
                return
            self._db.execute("BEGIN IMMEDIATE")
            try:
                yield
                self._db.commit()
            except BaseException:
                self._db.rollback()
                raise

    @property
    def stamp(self) -> tuple[int, int]:
        """Changes whenever anyone changes the course."""
        with self._explained():
            return self._db.execute("PRAGMA data_version").fetchone()[0], self._db.total_changes

    def put(self, record: Struct, *key: object) -> None:
        query = "INSERT INTO records VALUES (?, ?, ?) ON CONFLICT (kind, key) DO UPDATE SET data = excluded.data"
        with self._explained():
            self._db.execute(query, (type(record).__name__, _key(key), msgspec.json.encode(record).decode()))

    def get(self, kind: type[R], *key: object) -> R | None:
        found = self._select(kind, "key = ?", _key(key))
        return found[0] if found else None

    def all(self, kind: type[R], *key: object) -> list[R]:
        """Those whose keys begin so, in the order in which they were first put."""
        return self._select(kind, "key LIKE ?", f"{_key(key)}%")

    def _select(self, kind: type[R], test: str, key: str) -> list[R]:
        query = f"SELECT data FROM records WHERE kind = ? AND {test} ORDER BY rowid"
        with self._explained():
            return [msgspec.json.decode(data, type=kind) for (data,) in self._db.execute(query, (kind.__name__, key))]


def _key(parts: tuple[object, ...]) -> str:
    return "".join(f"{part}/" for part in parts)
