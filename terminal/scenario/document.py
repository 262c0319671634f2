"""A scenario's text as something to change, value by value, keeping its comments, its order and every other key."""

import datetime
import re
from collections import Counter
from decimal import Decimal
from itertools import zip_longest
from typing import Any

import tomlkit
from tomlkit import items

from terminal.scenario.source import Place

_WIDTH = 110
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\ufeff]")
_STRING_OR_COMMENT = re.compile(
    r'"""(?:\\.|[^\\])*?"{3,5}|' r"'''.*?'{3,5}|" r'"(?:\\.|[^"\\])*"|' r"'[^']*'|(#[^\n]*)", re.DOTALL
)


def _long_text(text: str, *, wrap: bool) -> items.String:
    """Text between triple quotes. Wrapping ends lines with a backslash, which adds nothing to the text."""
    lines = re.sub(r'"(?="|\Z)', r'\\"', text.replace("\\", "\\\\")).split("\n")
    if wrap:
        piece = re.compile(rf".{{1,{_WIDTH}}}$|.{{1,{_WIDTH}}} (?=\S)|.+? (?=\S)|.+")
        lines = ["\\\n".join(piece.findall(line)) for line in lines]
    return items.String(items.StringType.MLB, text, "\n" + "\n".join(lines), items.Trivia())


def _item(key: object, value: Any) -> Any:
    if isinstance(value, str):
        value = _CONTROLS.sub("", value)
        if key == "script" or (key == "briefing" and (len(value) > _WIDTH or "\n" in value)):
            return _long_text(value, wrap=key == "briefing")
    if isinstance(value, Decimal):
        return int(value) if value == int(value) else tomlkit.value(format(value, "f"))
    if isinstance(value, datetime.datetime):
        return tomlkit.value(value.isoformat(" "))
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({name: _item(name, each) for name, each in value.items()})
        return table
    if isinstance(value, list | tuple):
        array = tomlkit.array()
        array.extend(_item(None, each) for each in value)
        return array
    return value


def _table(entries: dict[str, Any]) -> items.Table:
    table = tomlkit.table()
    table.update({key: _item(key, value) for key, value in entries.items()})
    return table


def _last_table(table: Any) -> Any:
    """Where a table's last lines are kept: in its last table beneath, if it has one."""
    inner = [item for _, item in table.value.body if isinstance(item, items.Table | items.AoT)]
    if not inner:
        return table
    return _last_table(inner[-1][-1] if isinstance(inner[-1], items.AoT) else inner[-1])


def _tail(table: Any) -> list[Any]:
    """The comments and blank lines after a table's last key. tomlkit keeps them there, but they head what follows."""
    if not isinstance(table, items.Table):
        return []
    body = _last_table(table).value.body
    keyed = [index for index, (key, _) in enumerate(body) if key is not None]
    return [item for _, item in body[keyed[-1] + 1 if keyed else 0 :]]


class Document:
    """`text` is standard TOML. Places are those of `Source`."""

    def __init__(self, text: str) -> None:
        self._root: Any = tomlkit.parse(text if text.endswith("\n") or not text else text + "\n")

    @property
    def text(self) -> str:
        return tomlkit.dumps(self._root)

    def _at(self, place: Place, *, make: bool = False) -> Any:
        node = self._root
        for depth, key in enumerate(place):
            if isinstance(key, str) and key not in node:
                if not make:
                    return None
                node[key] = tomlkit.inline_table() if depth else tomlkit.table()
            node = node[key]
        return node

    def set(self, place: Place, value: Any) -> None:
        parent, key = self._at(place[:-1], make=True), place[-1]
        if isinstance(value, dict) and len(place) == 1:
            self._root[key] = _table(value)
        elif isinstance(value, list | tuple) and isinstance(old := self._at(place), items.Array):
            before = self.text
            _refill(old, list(value))
            self._keep_comments(before)
        elif isinstance(key, str) and key not in parent and isinstance(parent, items.Table):
            _add_key(parent, key, _item(key, value))
        else:
            parent[key] = _item(key, value)

    def append(self, place: Place, entries: dict[str, Any]) -> None:
        """Add a table to a list of them."""
        tables = self._at(place)
        if tables is None and len(place) > 1:
            self.set(place, [entries])
        elif tables is None:
            self._root = tomlkit.parse(self.text.rstrip("\n") + "\n\n" + tomlkit.dumps({str(place[0]): _aot(entries)}))
        elif isinstance(tables, items.AoT):
            _append_table(tables, _table(entries))
        else:
            tables.append(_item(None, entries))

    def remove(self, place: Place) -> None:
        """Take out a key or a table. Its comments stay in the file."""
        parent, gone = self._at(place[:-1]), self._at(place)
        if gone is None:
            return
        before = self.text
        if isinstance(gone, items.Table) and not gone.is_super_table():  # one made by dotted keys has no heading
            self._cut(gone)
        else:
            del parent[place[-1]]
        self._keep_comments(before)

    def _keep_comments(self, before: str) -> None:
        """Put back each line whose comment has gone, as a comment, so that it still says what it was about."""
        old, new, comments = before.split("\n"), self.text.split("\n"), _comments(before)
        lost = Counter(comments.values()) - Counter(_comments(self.text).values())
        if not lost:
            return
        first = next(index for index, pair in enumerate(zip_longest(old, new)) if pair[0] != pair[1])
        kept = []
        for index, comment in comments.items():
            if index >= first and lost[comment]:
                lost[comment] -= 1
                line = old[index].strip()
                kept.append(line if line == comment else f"# {line}")
        self._root = tomlkit.parse("\n".join(new[:first] + kept + new[first:]).rstrip("\n") + "\n")

    def _cut(self, table: items.Table) -> None:
        """By its lines, as tomlkit would take the next table's comments away with it."""
        mark = "pace-cut-here"
        tail = "".join(item.as_string() for item in _tail(table))
        length = table.as_string().count("\n") - tail.count("\n")
        table.comment(mark)
        lines = self.text.split("\n")
        first = next(index for index, line in enumerate(lines) if line.endswith(f"# {mark}"))
        after = first + 1 + length
        if first and not lines[first - 1] and after < len(lines) - 1 and not lines[after]:
            after += 1
        self._root = tomlkit.parse("\n".join(lines[:first] + lines[after:]).rstrip("\n") + "\n")


def _comments(text: str) -> dict[int, str]:
    """By the number of their lines, from 0."""
    comments, line, counted = {}, 0, 0
    for match in _STRING_OR_COMMENT.finditer(text):
        if match[1]:
            line, counted = line + text.count("\n", counted, match.start()), match.start()
            comments[line] = match[1].rstrip()
    return comments


def _aot(entries: dict[str, Any]) -> items.AoT:
    tables = tomlkit.aot()
    tables.append(_table(entries))
    return tables


def _take_tail(table: items.Table) -> list[Any]:
    tail = _tail(table)
    if tail:
        del _last_table(table).value.body[-len(tail) :]
    return tail


def _add_key(table: items.Table, key: str, value: Any) -> None:
    tail = _take_tail(table)
    table[key] = value
    _last_table(table).value.body.extend((None, item) for item in tail)


def _append_table(tables: items.AoT, table: items.Table) -> None:
    table.value.body.extend((None, item) for item in (_take_tail(tables[-1]) if tables else ()))
    tables.append(table)
    table.trivia.indent = "\n"


def _refill(array: items.Array, wanted: list[Any]) -> None:
    """Change a list in place, so that comments beside the items that stay are kept."""
    if len(array) != len(wanted):
        for index in reversed(range(len(array))):
            if array[index] not in wanted:
                del array[index]
    for index, value in enumerate(wanted):
        if len(array) < len(wanted) and (index == len(array) or array[index] != value):
            array.insert(index, _item(None, value))
        elif array[index] != value:
            array[index] = _item(None, value)
    del array[len(wanted) :]
