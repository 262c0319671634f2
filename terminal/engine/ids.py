"""Order ids. None is used twice, in any letter case. How a numbered order ended is kept in one byte."""

from collections.abc import Iterable

from terminal.engine.events import Status
from terminal.errors import Refused

FIRST_NUMBER = 1001
_FATES: tuple[Status | None, ...] = (None, "filled", "cancelled")


class Ids:
    def __init__(self, names: Iterable[str]) -> None:
        self._names = frozenset(names)
        self._chosen: set[str] = set()  # by their senders, in lower case
        self._spelt: dict[str, str] = {}  # those of them that have capitals, as they were given
        self._filled: set[str] = set()  # those of them that ended so, as they were given
        self._numbered = bytearray()  # an index into _FATES for each number

    def next_number(self) -> int:
        while True:
            number = FIRST_NUMBER + len(self._numbered)
            self._numbered.append(0)
            if (spelt := str(number)) not in self._chosen and spelt not in self._names:
                return number

    def choose(self, wanted: str) -> None:
        """Give a sender the id that it asks for, or refuse."""
        if wanted in self._names:
            raise Refused(f"{wanted} is a name on this floor, so it cannot be an order's id.")
        key = wanted if wanted.islower() else wanted.lower()
        if key in self._chosen or (key.isdecimal() and self._place(key) >= 0):
            raise Refused(f"The id {wanted} has been used already.")
        self._chosen.add(key)
        if key != wanted:
            self._spelt[key] = wanted

    def spelling(self, said: str) -> str:
        """An id as its order has it, in whatever letter case it is said."""
        return self._spelt.get(said.lower(), said.lower())

    def retire(self, order_id: str, number: int, status: Status) -> None:
        if number:
            self._numbered[number - FIRST_NUMBER] = _FATES.index(status)
        elif status == "filled":
            self._filled.add(order_id)

    def fate(self, said: str) -> Status | None:
        """How an order that is not live ended; None if there never was one."""
        key = said.lower()
        if key in self._chosen:
            return "filled" if self.spelling(key) in self._filled else "cancelled"
        place = self._place(key) if key.isdecimal() else -1
        return _FATES[self._numbered[place]] if place >= 0 else None

    def _place(self, digits: str) -> int:
        if len(digits) > 18 or str(int(digits)) != digits:
            return -1
        place = int(digits) - FIRST_NUMBER
        return place if place < len(self._numbered) else -1
