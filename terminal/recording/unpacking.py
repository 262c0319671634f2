"""A plain or packed file, or a workbook's sheet, as a stream of whole lines, within the limits on size."""

import csv
import gzip
import io
import lzma
import sys
import zipfile
import zlib
from collections.abc import Generator, Iterator
from contextlib import ExitStack, contextmanager
from functools import lru_cache
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import IO, cast

from terminal.errors import BadInput
from terminal.files import MEGABYTE, decoder_for, require_file, show_size, tidy, unreadable, without
from terminal.workbook import is_workbook, sheet_names, sheet_rows

MAX_BYTES = 4096 * MEGABYTE  # packed or unpacked
MAX_EXPANSION = 250  # market data unpacks to about 15 times its size
MAX_LINE = 65_536
MAX_MEMBERS = 100

# A piece is read between two frames of the window, so it is small. No longer than a line may be, it hides no long one.
PIECE = MAX_LINE
_JUDGED_AFTER = 16 * MEGABYTE
_GZIP = b"\x1f\x8b"
_ZSTD = b"\x28\xb5\x2f\xfd"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_SHEET_ROWS = 500
_AS_CSV = "convert it to CSV first"
_OTHER_FORMATS = {
    b"PAR1": f"this is a Parquet file; {_AS_CSV}, as with pandas.read_parquet('day.parquet').to_csv('day.csv')",
    b"ARROW1": f"this is a Feather file; {_AS_CSV}, as with pandas.read_feather('day.feather').to_csv('day.csv')",
    b"DBN": f"this is Databento's binary format; {_AS_CSV}, as with dbn day.dbn --csv --output day.csv",
    b'{"': f"this is JSON; {_AS_CSV}, one row a quote, trade or bar",
    b'[{"': f"this is JSON; {_AS_CSV}, one row a quote, trade or bar",
}
_CONTROLS = dict.fromkeys([*range(1, 9), *range(14, 26)])


def name_of(path: Path, member: str) -> str:
    return f"{path} ({member})" if member else str(path)


@contextmanager
def _reading(path: Path, member: str = "") -> Iterator[io.BufferedReader]:
    require_file(path)
    try:
        if path.stat().st_size > MAX_BYTES:
            raise _too_large(str(path))
        with path.open("rb") as file:
            yield file
    except (EOFError, gzip.BadGzipFile, zipfile.BadZipFile, zlib.error, lzma.LZMAError, UnicodeDecodeError):
        raise BadInput("the packed file is damaged or cut short; copy it again", name_of(path, member)) from None
    except NotImplementedError:
        raise BadInput("this way of packing cannot be read; unpack the file first", str(path)) from None
    except OSError as error:
        raise unreadable(path, error) from None


def _too_large(name: str) -> BadInput:
    limit = show_size(MAX_BYTES)
    return BadInput(f"the recording is over the limit of {limit} unpacked; cut out the symbols you need", name)


def members(path: Path) -> list[str]:
    """The files in a zip, or the sheets of a workbook. Any other file is its own only member, with no name."""
    if is_workbook(path):
        return sheet_names(path)[:MAX_MEMBERS]
    with _reading(path) as file:
        if not file.read(4).startswith(_ZIP):
            return [""]
        with zipfile.ZipFile(file) as archive:
            names = [entry.filename for entry in archive.infolist() if not entry.is_dir()]
    names = [name for name in names if "__MACOSX" not in name and not PurePosixPath(name).name.startswith(".")]
    if not names:
        raise BadInput("the zip file is empty", str(path))
    if len(names) > MAX_MEMBERS:
        raise BadInput(f"the zip holds more than the limit of {MAX_MEMBERS} files", str(path))
    return names


@contextmanager
def _zstd(packed: IO[bytes]) -> Iterator[IO[bytes]]:
    """Databento's downloads are packed this way."""
    if sys.version_info >= (3, 14):
        from compression import zstd
    else:
        from backports import zstd
    try:
        with zstd.ZstdFile(packed) as stream:
            yield cast(IO[bytes], stream)
    except zstd.ZstdError:
        raise EOFError from None


def _unpacked(path: Path, member: str) -> Generator[tuple[bytes, float]]:
    name = name_of(path, member)
    with _reading(path, member) as file, ExitStack() as stack:
        stream: IO[bytes] = file
        offset, size = 0, path.stat().st_size
        magic = file.peek(4)
        if member:
            archive = stack.enter_context(zipfile.ZipFile(file))
            entry = archive.getinfo(member)
            if entry.flag_bits & 1:
                raise BadInput("the zip needs a password; unpack it first", name)
            if entry.file_size > MAX_BYTES:
                raise _too_large(name)
            offset, size = entry.header_offset, entry.compress_size
            stream = stack.enter_context(archive.open(entry))
            magic = cast(zipfile.ZipExtFile, stream).peek(4)
        if magic.startswith(_GZIP):
            stream = cast(IO[bytes], stack.enter_context(gzip.GzipFile(fileobj=stream)))
        elif magic.startswith(_ZSTD):
            stream = stack.enter_context(_zstd(stream))
        total = 0
        while data := stream.read(PIECE):
            total += len(data)
            used = max(1, min(size, file.tell() - offset))
            # What has been unpacked so far foretells the whole, so the refusal need not wait for it.
            if total > _JUDGED_AFTER and total * size > MAX_BYTES * used:
                raise _too_large(name)
            if total > _JUDGED_AFTER and total > MAX_EXPANSION * used:
                raise BadInput(f"the file unpacks to more than the limit of {MAX_EXPANSION} times its size", name)
            yield data, used / max(size, 1)


@lru_cache(maxsize=4)
def _sheet_pieces(path: Path, sheet: str, version: tuple[int, int]) -> list[tuple[str, int, float]]:
    """Kept for each `version` of the file, since even a look at its first rows means loading the whole sheet."""
    rows, texts = sheet_rows(path, sheet), []
    while some := list(islice(rows, _SHEET_ROWS)):
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows([" ".join(cell.split()) for cell in row] for row in some)
        texts.append(text.getvalue())
    return [(text, 1 + at * _SHEET_ROWS, (at + 1) / len(texts)) for at, text in enumerate(texts)]


def pieces(path: Path, member: str = "") -> Generator[tuple[str, int, float]]:
    """Runs of whole lines, each with the number of its first line and the share of the file read so far."""
    if member and is_workbook(path):
        status = path.stat()
        yield from _sheet_pieces(path, member, (status.st_size, status.st_mtime_ns))
        return
    name = name_of(path, member)
    decoder = None
    rest, line = "", 1
    for data, done in _unpacked(path, member):
        if decoder is None:
            if advice := next((text for magic, text in _OTHER_FORMATS.items() if data.startswith(magic)), ""):
                raise BadInput(advice, name)
            decoder = decoder_for(data)
            text = decoder.decode(data)
            if len(text) - len(text.translate(_CONTROLS)) > len(text) // 100 + 2 or not text.strip("\0"):
                raise BadInput("this is not a text file; a recording is CSV, gzip, zip or a workbook", name)
        else:
            text = decoder.decode(data)
        text = rest + text
        whole = text.rstrip("\r")  # its line feed may be in the next piece
        cut = max(whole.rfind("\n"), whole.rfind("\r")) + 1
        text, rest = tidy(without(text[:cut], "\0"), name), text[cut:]
        if max(len(rest), text.find("\n")) > MAX_LINE:
            raise BadInput(f"the line is longer than the limit of {MAX_LINE:,} characters", name, line)
        if text:
            yield text, line, done
            line += text.count("\n")
    if decoder and (rest := tidy((rest + decoder.decode(b"", final=True)).replace("\0", ""), name)):
        yield rest.removesuffix("\n") + "\n", line, 1.0
