"""Text files as people save them: any usual encoding, with or without a byte-order mark, and any line ends."""

import codecs
import os
import shutil
import sys
import time
from contextlib import suppress
from pathlib import Path

from terminal.errors import BadInput

MEGABYTE = 1 << 20

# UTF-32's marks come first because the little-endian one begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WINDOWS_1252 = "terminal-windows-1252"
_END_OF_FILE = "\x1a"  # DOS tools still append it
# Windows replaces no file that is open, if only in a virus scanner or in another window that is reading it.
_REPLACE_WAITS = (0.01, 0.02, 0.05, 0.1, 0.3, 0.5) if sys.platform == "win32" else ()


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_WINDOWS_1252, _as_windows_1252)


def decoder_for(head: bytes) -> codecs.IncrementalDecoder:
    """A decoder for the file that begins with `head`. Bytes that are not UTF-8 are read as Windows-1252."""
    encoding = next((name for mark, name in _MARKS if head.startswith(mark)), "utf-8")
    if encoding == "utf-8":
        # Unmarked UTF-16 shows as a zero in every other byte.
        sample = head[:4096]
        even, odd = sample[0::2].count(0), sample[1::2].count(0)
        if max(even, odd) > len(sample) // 4 and min(even, odd) <= len(sample) // 50:
            encoding = "utf-16-le" if odd > even else "utf-16-be"
    return codecs.getincrementaldecoder(encoding)(_WINDOWS_1252 if encoding.startswith("utf-8") else "replace")


def tidy(text: str, file: str) -> str:
    """Decoded text with plain line ends and no stray marks. Refuses what is not text at all."""
    if "\0" in text:
        raise BadInput("this is not a text file", file)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return without(text, "\ufeff" + _END_OF_FILE)


def without(text: str, marks: str) -> str:
    for mark in marks:
        if mark in text:  # far quicker than a `replace` that finds nothing
            text = text.replace(mark, "")
    return text


def show_size(size: int) -> str:
    for unit, name in ((1 << 30, "GB"), (MEGABYTE, "MB"), (1 << 10, "KB")):
        if size >= unit:
            return f"{size / unit:.4g} {name}"
    return f"{size} bytes"


def require_file(path: Path) -> None:
    """Refuse anything but an ordinary file: opening a pipe or a device could wait for ever."""
    try:
        if path.is_file():
            return
        if path.is_dir():
            cause = "this is a folder, not a file"
        else:
            cause = "this is not an ordinary file" if path.exists() else "there is no such file"
    except OSError as error:
        raise unreadable(path, error) from None
    raise BadInput(cause, str(path))


def unreadable(path: Path, error: OSError) -> BadInput:
    return BadInput(f"the file cannot be read ({error.strerror or error})", str(path))


def read_text(path: Path, limit: int) -> str:
    """The whole of a file of at most `limit` bytes, with `\\n` line ends. Raises BadInput."""
    require_file(path)
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise unreadable(path, error) from None
    if len(data) > limit:
        raise BadInput(f"the file is larger than the limit of {show_size(limit)}", str(path))
    return tidy(decoder_for(data).decode(data, final=True), str(path))


def put_in_place(draft: Path, path: Path) -> None:
    """Rename a finished file over the old one. Raises OSError."""
    for wait in _REPLACE_WAITS:
        with suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(wait)
    draft.replace(path)


def write_text(path: Path, text: str, *, newline: str | None = None) -> None:
    """Replace a file whole or not at all, in UTF-8. Raises BadInput."""
    real = Path(os.path.realpath(path))  # a link stays a link
    draft = real.parent / f".{real.name[:100]}.{os.getpid()}.part"
    try:
        if real.exists() and not (real.is_file() and os.access(real, os.W_OK)):
            raise BadInput("it is read-only, or is not an ordinary file; nothing was saved", str(path))
        with draft.open("w", encoding="utf-8", errors="replace", newline=newline) as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        if real.exists():
            shutil.copymode(real, draft)
        put_in_place(draft, real)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise BadInput(
            f"the file cannot be written ({error.strerror or error}); nothing was saved", str(path)
        ) from None


def path_from(folder: Path | None, path: Path) -> str:
    """How a file in `folder` names another; with no folder, in full."""
    with suppress(ValueError):  # they are on different drives
        if folder:
            return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    return path.resolve().as_posix()
