"""Appending to a journal. A batch is in the file whole or not at all."""

import os
import random
import sqlite3
import threading
from contextlib import closing, suppress
from pathlib import Path

from terminal.floor import database
from terminal.floor.entries import Heading, JournalEntry
from terminal.floor.journal_format import FORMAT, SCHEMA, JournalError, check_kind, pack
from terminal.floor.lock import JournalLock

# A checkpoint waits for the disk, so it has a thread. Its turn varies, so that heats do not all take theirs at once.
_CHECKPOINT_BATCHES = (250, 600)
_MOST_LOG_PAGES = 2000  # beyond which a write checkpoints for itself


class JournalWriter:
    """The file is opened by the first write that succeeds, so a floor can wait out a full disk from its start."""

    def __init__(self, path: Path, heading: Heading | None) -> None:
        """With a heading it starts a journal. Without one it locks an existing journal, to be read and carried on."""
        self.path = path
        self.restored = False  # set when a journal that went missing has been written again
        self._file, self._lock = path.resolve(), JournalLock(path)
        self._heading, self._batches, self._reached = heading, 0, (-1, False)
        self._image = _new_image(heading) if heading else b""  # what has yet to be put in the file's place
        self._created = not heading
        self._db: sqlite3.Connection | None = None
        self._log: Path | None = None  # SQLite's write-ahead log, which it never locks
        self._identities: dict[Path, object] = {}
        self._synchronous = ""
        self._size, self._overwritten = 0, False
        self._checkpointing: threading.Thread | None = None
        self._until_checkpoint = random.randint(*_CHECKPOINT_BATCHES)
        if not heading:
            check_kind(path)
        with suppress(OSError, sqlite3.Error):  # the first write says what is wrong
            if not heading:
                self._lock.take()
                self._check_other_names()
                self._recover()
            else:
                self._check_unused()

    def _check_unused(self) -> None:
        if not self._created and self._file.is_file() and self._file.stat().st_size:
            raise JournalError("this file exists already; name another for the journal", str(self.path))

    def _check_other_names(self) -> None:
        """A hard link has a lock and a write-ahead log of its own, so it would let in a second writer."""
        if self._file.stat().st_nlink > 1 and not Path(f"{self._file}-wal").exists():
            with self._file.open("rb") as file:
                has_log = file.read(19)[18:] == b"\2"
            if has_log:
                self._lock.release()
                raise JournalError("this journal was opened under another name; resume it by that", str(self.path))

    def _recover(self) -> None:
        """Settle what a kill left half done, where a reader cannot."""
        if Path(f"{self._file}-journal").exists() or database.is_on_network(self._file):
            with closing(database.connect(self._file, "mode=rw")) as db:
                db.execute("PRAGMA locking_mode = EXCLUSIVE")  # which reads a write-ahead log without shared memory
                db.execute("PRAGMA journal_mode = DELETE")

    def carry_on(self, heading: Heading, batches: int) -> None:
        self._heading, self._batches = heading, batches

    def write(self, entries: list[JournalEntry], time: int, ended: bool) -> None:
        """Any failure is a JournalError, after which the same entries can be offered again."""
        try:
            db = self._connection()
            if self._log:  # without one SQLite reads the file's header before each write
                self._check_size(db)
            if not entries and (time, ended) == self._reached:
                return
            # With no write-ahead log for `sync` to flush, a remote seat's command waits for the disk here.
            waits = not self._log and any(entry.token for entry in entries)
            if (synchronous := "FULL" if waits else "NORMAL") != self._synchronous:
                db.execute(f"PRAGMA synchronous = {synchronous}")
                self._synchronous = synchronous
            with db:
                row = (self._batches + 1, time, ended, pack(entries), sum(entry.is_input for entry in entries))
                db.execute("INSERT INTO batches VALUES (?, ?, ?, ?, ?)", row)
        except JournalError:
            raise
        except Exception as error:
            if getattr(error, "sqlite_errorname", "").startswith("SQLITE_IOERR"):
                self.close()  # a drive that comes back does not revive the files that were open on it
            raise JournalError(f"the journal cannot be written ({_cause(error)})", str(self.path)) from error
        self._batches, self._reached = self._batches + 1, (time, ended)
        self._until_checkpoint -= 1
        if self._log and self._until_checkpoint <= 0 and not (self._checkpointing and self._checkpointing.is_alive()):
            self._until_checkpoint = random.randint(*_CHECKPOINT_BATCHES)
            self._checkpointing = threading.Thread(target=_checkpoint, args=(self._file,), name="pace checkpoint")
            self._checkpointing.start()

    def _check_size(self, db: sqlite3.Connection) -> None:
        """A file that is copied over the journal keeps its identity. But a journal only grows, and only to fit."""
        if not self._overwritten and (size := self._file.stat().st_size) != self._size:
            (most,) = db.execute("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size").fetchone()
            self._overwritten, self._size = not self._size < size <= most, size
        if self._overwritten:
            raise JournalError("another program has written over the journal", str(self.path))

    def _await_checkpoint(self) -> None:
        if self._checkpointing:
            self._checkpointing.join()

    def sync(self) -> None:
        """Wait until all that was written would outlast a power cut. Any thread may call it. Raises OSError."""
        if log := self._log:
            with suppress(FileNotFoundError), log.open("r+b", buffering=0) as file:  # closing it synced it
                os.fsync(file.fileno())

    def _connection(self) -> sqlite3.Connection:
        if self._db and any(database.identity(file) != was for file, was in self._identities.items()):
            # SQLite would go on writing to a file that nobody can find. It can still read it, so nothing is lost.
            if database.identity(self._file) not in (None, self._identities[self._file]):
                raise JournalError("another file has taken the journal's place", str(self.path))
            self._await_checkpoint()
            self._image, self.restored = self._db.serialize(), True
            self._db.close()
            self._db = None
        if self._image:
            self._file.parent.mkdir(parents=True, exist_ok=True)
        self._lock.take()
        if self._image:
            self._check_unused()
            self._created = True
            for left_over in ("-wal", "-shm", "-journal"):  # of a deleted journal with this name
                Path(f"{self._file}{left_over}").unlink(missing_ok=True)
            self._file.write_bytes(self._image)
            self._image = b""
        self._db = self._db or self._open()
        return self._db

    def _open(self) -> sqlite3.Connection:
        db, files = database.connect(self._file, "mode=rw", 1), [self._file]
        try:
            if db.execute("PRAGMA user_version").fetchone()[0] < FORMAT:
                self._upgrade(db)
            mode = "DELETE" if database.is_on_network(self._file) else "WAL"
            if db.execute(f"PRAGMA journal_mode = {mode}").fetchone()[0] == "wal":
                db.execute(f"PRAGMA wal_autocheckpoint = {_MOST_LOG_PAGES}")
                db.execute("PRAGMA schema_version")  # reading makes the log
                files.append(Path(f"{self._file}-wal"))
        except sqlite3.Error:
            db.close()
            raise
        self._log, self._synchronous = files[1] if files[1:] else None, ""
        self._size = self._file.stat().st_size
        self._identities = {file: database.identity(file) for file in files}
        return db

    def _upgrade(self, db: sqlite3.Connection) -> None:
        """From version 1, whose batches stay as they are. A null in `inputs` marks them."""
        with db:
            db.execute("UPDATE heading SET data = ?", (pack(self._heading),))
            db.execute("ALTER TABLE batches ADD COLUMN inputs INTEGER")
            db.execute(f"PRAGMA user_version = {FORMAT}")
        db.execute("PRAGMA wal_checkpoint")  # `check_kind` reads the version from the main file

    def close(self) -> None:
        self._await_checkpoint()
        if self._db:
            # Leave one plain file that can be copied, or read where nothing can be written. A reader may prevent it.
            with suppress(sqlite3.Error):
                self._db.execute("PRAGMA busy_timeout = 0")
                self._db.execute("PRAGMA journal_mode = DELETE")
            self._db.close()
            self._db = None
        self._lock.release()

    def discard(self) -> None:
        """Remove a new journal that was given up before its floor began."""
        self.close()
        if self._created:
            with suppress(OSError):
                self._file.unlink()


def _checkpoint(file: Path) -> None:
    """Copy the write-ahead log into the journal. If this fails, the log still holds everything."""
    with suppress(OSError, sqlite3.Error), closing(database.connect(file, "mode=rw", 0)) as db:
        db.execute("PRAGMA wal_checkpoint(PASSIVE)")


def _new_image(heading: Heading) -> bytes:
    """Made in memory and written in one go, so that a kill leaves no journal without its heading."""
    with closing(sqlite3.connect(":memory:")) as db:
        db.executescript(SCHEMA)
        with db:
            db.execute("INSERT INTO heading VALUES (?)", (pack(heading),))
        return db.serialize()


def _cause(error: Exception) -> str:
    if isinstance(error, OSError):
        return error.strerror or str(error)
    if isinstance(error, sqlite3.IntegrityError):
        return "another program is writing it"
    return "the disk is full" if getattr(error, "sqlite_errorcode", 0) == sqlite3.SQLITE_FULL else str(error)
