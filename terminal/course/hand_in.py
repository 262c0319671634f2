"""The one file that a trainee hands back: a zip of the record of their work and each floor's journal."""

import os
import sqlite3
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import msgspec
from msgspec import Struct

from terminal.course.assignment import MAX_TASKS, decode_document
from terminal.errors import BadInput
from terminal.files import MEGABYTE, put_in_place, require_file, show_size, unreadable
from terminal.training.drill_run import DrillAnswer

SUFFIX = ".handin"
MAX_SIZE = 256 * MEGABYTE  # packed or unpacked
_MAX_WORK = 4 * MEGABYTE
_WORK = "work.json"


class TimedAnswer(Struct, frozen=True):
    given: int  # nanoseconds since 1970
    answer: DrillAnswer


class Work(Struct):
    """Tasks are counted from 0. It holds no mark: the instructor's computer works those out."""

    format: int
    course: str
    round: int
    trainee: str  # a name or an id, as they typed it
    lessons: set[int] = set()  # finished
    shown: set[int] = set()  # those of them that were never finished without "Show me"
    answers: dict[int, list[TimedAnswer]] = {}
    handed_in: int = 0  # seconds since 1970


def write_hand_in(path: Path, work: Work, journals: dict[int, Path]) -> None:
    """Whole or not at all. Raises BadInput."""
    draft = path.with_name(f".{path.name[:100]}.{os.getpid()}.part")
    try:
        with TemporaryDirectory() as scratch, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(_WORK, msgspec.json.encode(work))
            for index, journal in journals.items():
                copy = Path(scratch, _member(index))
                # A journal that is open, or whose program was killed, has its last batches in a log beside it.
                with closing(sqlite3.connect(journal)) as source, closing(sqlite3.connect(copy)) as target:
                    source.backup(target)
                    target.execute("PRAGMA journal_mode = DELETE")
                archive.write(copy, copy.name)
        put_in_place(draft, path)
    except (OSError, sqlite3.Error) as error:
        with suppress(OSError):
            draft.unlink()
        cause = getattr(error, "strerror", None) or error
        raise BadInput(f"the file cannot be written ({cause}); your work is safe", str(path)) from None


@contextmanager
def opened_hand_in(path: Path) -> Iterator[tuple[Work, dict[int, Path]]]:
    """Its record, and its journals in a temporary folder. Raises BadInput."""
    require_file(path)
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        try:
            unpacked = _unpack(path, Path(scratch))
        except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, RuntimeError, ValueError):
            cause = "this is not a hand-in, or it was damaged on its way; ask for the file that Hand in saves"
            raise BadInput(cause, str(path)) from None
        except OSError as error:
            raise unreadable(path, error) from None
        yield unpacked


def _unpack(path: Path, folder: Path) -> tuple[Work, dict[int, Path]]:
    too_large = BadInput(f"the hand-in is larger than the limit of {show_size(MAX_SIZE)}", str(path))
    if path.stat().st_size > MAX_SIZE:
        raise too_large
    with zipfile.ZipFile(path) as archive:
        if (
            sum(each.file_size for each in archive.infolist()) > MAX_SIZE
            or archive.getinfo(_WORK).file_size > _MAX_WORK
        ):
            raise too_large
        work = decode_document(archive.read(_WORK), Work, "a hand-in", str(path))
        held = [index for index in range(MAX_TASKS) if _member(index) in archive.namelist()]
        return work, {index: Path(archive.extract(_member(index), folder)) for index in held}


def _member(index: int) -> str:
    return f"task-{index + 1}.pace"
