"""People's names, as they are shown and as they are compared."""

import re
import unicodedata

from terminal.errors import BadInput

MAX_NAME = 120
_SUFFIXES = ("jr", "sr", "ii", "iii", "iv", "phd", "cfa")


def one_line(text: str) -> str:
    """Without control characters, and with single spaces between its words."""
    kept = (
        " " if letter.isspace() else "" if unicodedata.category(letter) in ("Cc", "Cs") else letter for letter in text
    )
    return " ".join("".join(kept).replace("\u200b", "").replace("\ufeff", "").split())


def clean_name(text: str) -> str:
    """A name as it was typed, made fit to keep. Raises BadInput."""
    if (
        len(text) > 10 * MAX_NAME
        or len(name := unicodedata.normalize("NFC", one_line(text).replace("’", "'"))) > MAX_NAME
    ):
        raise BadInput(f"a name may have at most {MAX_NAME} characters")
    if not any(letter.isalnum() for letter in name):
        raise BadInput("a name needs at least one letter")
    return name


def plain_id(text: str) -> str:
    """The digits of an id that a spreadsheet has shown as a number, such as `20,240,123` or `20240123.0`."""
    if (wide := unicodedata.normalize("NFKC", text)).isdecimal():  # typed in full-width digits
        return wide
    if (power := re.fullmatch(r"([1-9])[.,](\d+)[Ee]\+(\d{1,2})", text)) and len(power[2]) == int(power[3]):
        return power[1] + power[2]  # it has every digit, so none was rounded
    number = re.fullmatch(r"(\d+|[1-9]\d{0,2}(?:[,. '’]\d{3})+)(?:[.,]00?)?", text)
    return re.sub(r"\D", "", number[1]) if number else text


def name_key(name: str) -> tuple[str, ...]:
    """The same for `Núñez, Ana` and `ana nunez`."""
    letters = (each for each in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(each))
    return tuple(sorted("".join(each if each.isalnum() else "" if each in "'’" else " " for each in letters).split()))


def given_first(name: str) -> str:
    """`Ana Núñez` for `Núñez, Ana`, and `Al King Jr.` for `King, Al, Jr.` or `King, Jr., Al`."""
    parts = [part.strip() for part in name.split(",") if part.strip()]
    suffixes = [part for part in parts[1:] if part.casefold().replace(".", "") in _SUFFIXES]
    family, *given = [part for part in parts if part not in suffixes] or [name]
    return " ".join((*given, family, *suffixes))
