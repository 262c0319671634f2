"""How a journal is laid out in its SQLite file. docs/formats.md describes it."""

import sqlite3
import zlib
from pathlib import Path

import msgspec

from terminal.errors import BadInput
from terminal.files import require_file, unreadable
from terminal.floor.entries import Heading, JournalEntry

FORMAT = 2
APPLICATION_ID = int.from_bytes(b"PACE")
SCHEMA = f"""
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {FORMAT};
CREATE TABLE heading (data BLOB NOT NULL);
CREATE TABLE batches (
    id INTEGER PRIMARY KEY, time INTEGER NOT NULL, ended INTEGER NOT NULL, data BLOB NOT NULL, inputs INTEGER
);
"""
SQLITE_HEADER = b"SQLite format 3\0"
_LARGEST_BATCH = 1 << 28  # bytes, unpacked


class JournalError(BadInput):
    """A journal that cannot be read, written or resumed."""


_SMALL_WINDOW_BITS = 11
_ENCODER = msgspec.msgpack.Encoder()
_HEADING = msgspec.msgpack.Decoder(Heading, strict=False)  # which reads the digits that `_storable` writes
_ENTRIES = msgspec.msgpack.Decoder(list[JournalEntry], strict=False)
UNREADABLE = (sqlite3.Error, zlib.error, msgspec.DecodeError, TypeError, UnicodeError, MemoryError)


def encode(value: object) -> bytes:
    try:
        return _ENCODER.encode(value)
    except (OverflowError, UnicodeEncodeError):
        return _ENCODER.encode(_storable(msgspec.to_builtins(value)))


def pack(value: object) -> bytes:
    """Compressing also gives each batch a checksum, which SQLite's pages lack."""
    encoded = encode(value)
    if len(encoded) > 2 << _SMALL_WINDOW_BITS:
        return zlib.compress(encoded, 1)
    # Setting up zlib's usual tables takes ten times as long as compressing the batch of one command.
    compressor = zlib.compressobj(1, wbits=_SMALL_WINDOW_BITS, memLevel=4)
    return compressor.compress(encoded) + compressor.flush()


def _storable(value: object) -> object:
    """MessagePack has no integer past 64 bits, which a large trade's value can be, and no half of a character."""
    match value:
        case dict():
            return {key: _storable(each) for key, each in value.items()}
        case list() | tuple():
            return [_storable(each) for each in value]
        case int() if value.bit_length() > 63:
            return str(value)
        case str():
            return value.encode(errors="replace").decode()
    return value


def unpack(data: bytes) -> bytes:
    stream = zlib.decompressobj()
    unpacked = stream.decompress(data, _LARGEST_BATCH)
    if not stream.eof:
        raise zlib.error("cut short")
    return unpacked


def read_heading(data: bytes) -> Heading:
    return _HEADING.decode(unpack(data))


def read_entries(data: bytes) -> list[JournalEntry]:
    return decode_entries(unpack(data))


def decode_entries(encoded: bytes) -> list[JournalEntry]:
    return _ENTRIES.decode(encoded)


def check_kind(path: Path) -> None:
    """Judge by the file's first bytes, so that SQLite never opens another program's file."""
    try:
        require_file(path)
        with path.open("rb") as file:
            header = file.read(100)
    except OSError as error:
        raise JournalError(unreadable(path, error).cause, str(path)) from None
    except BadInput as error:
        raise JournalError(error.cause, str(path)) from None
    if not header.startswith(SQLITE_HEADER) or int.from_bytes(header[68:72]) != APPLICATION_ID:
        raise JournalError("this is not a PACE Terminal journal", str(path))
    if (version := int.from_bytes(header[60:64])) > FORMAT:
        cause = f"this journal is from a newer release (format {version}; this one reads up to {FORMAT})"
        raise JournalError(cause, str(path))
