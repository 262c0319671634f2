"""The one line that lets its holder take a seat: where the host is, its certificate and the seat's secret."""

import hashlib
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote, unquote

from terminal.errors import BadInput
from terminal.files import put_in_place, read_text
from terminal.remote.operating_system import make_private

SUFFIX = ".invite"
CLASS_SEAT = "*class"  # the seat of a class link; no seat on a floor can have this name
LEAST_PIN_DIGITS = 16  # 64 bits, which is what a class code holds
_LONGEST = 4096
_FORM = re.compile(r"pace://([^@/]+)@([\w.-]+|\[[\w:.%]+\]):(\d{1,5})/([0-9a-z]{64})/([\w-]{1,100})", re.I | re.ASCII)
_WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.I)


@dataclass(frozen=True)
class Invite:
    seat: str
    address: str
    port: int
    pin: str  # or, from a class code, its first digits
    secret: str = field(repr=False)

    @property
    def is_for_class(self) -> bool:
        return self.seat == CLASS_SEAT

    @property
    def place(self) -> str:
        return f"[{self.address}]:{self.port}" if ":" in self.address else f"{self.address}:{self.port}"

    @property
    def line(self) -> str:
        return f"pace://{quote(self.seat, safe='')}@{self.place}/{self.pin}/{self.secret}"


def pin_of(certificate: bytes) -> str:
    return hashlib.sha256(certificate).hexdigest()


def read_invite(text: str) -> Invite:
    """Find the invite in pasted text, which mail may have quoted or wrapped. No message repeats the text."""
    text = text[:_LONGEST]
    match = _FORM.search(text)
    if not match or len(match[5]) < 32:
        match = _FORM.search(re.sub(r"[\s>]+", "", text))
    if not match or not 0 < int(match[3]) < 65536:
        raise BadInput("This is not a whole invite. An invite is one line that starts with pace://")
    return Invite(unquote(match[1]), match[2].strip("[]"), int(match[3]), match[4].lower(), match[5])


def find_invite(source: str | os.PathLike[str]) -> Invite:
    """Read an invite given as its text or as its file."""
    if isinstance(source, str):
        name = source.strip().strip("\"'")
        if "pace:" in name.lower() or not (name.lower().endswith(SUFFIX) or os.path.isfile(name)):  # noqa: PTH113
            return read_invite(source)
        source = name
    return read_invite(read_text(Path(source), _LONGEST))


def file_name(seat: str) -> str:
    """NAME.invite, for any name and any file system."""
    stem = re.sub(r'[\x00-\x1f<>:"/\\|?*%]', lambda found: f"%{ord(found[0]):02X}", seat)
    reserved = os.name == "nt" and _WINDOWS_DEVICES.fullmatch(stem)
    return f"{stem}%{SUFFIX}" if reserved else stem + SUFFIX


def write_private(path: Path, text: str) -> None:
    """Replace a file in one step with one that only its owner can read."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".", dir=path.parent) as folder:
        make_private(Path(folder))  # so that nobody opens the file before it is private itself
        draft = Path(folder, "draft")
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            make_private(draft)
            file.write(text.encode())
            file.flush()
            os.fsync(file.fileno())
        put_in_place(draft, path)
