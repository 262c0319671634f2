"""A class list: which of its columns say who is who, and the trainees that they give."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from msgspec.structs import replace

from terminal.course.folder import MAX_TRAINEES, Course
from terminal.course.headings import IDS, Meaning, meaning, weight
from terminal.course.names import clean_name, given_first, name_key, plain_id
from terminal.course.records import Trainee
from terminal.course.sheet import TOP_ROWS, Sheet, SheetRow
from terminal.english import counted, listed
from terminal.errors import BadInput

_NAME = re.compile(r"[^\d@_/:=]*[^\W\d_][^\d@_/:=]*")
_ID = re.compile(r"(?=.*\d)[\w-]{4,}|0\d+|\S+@\S+\.\S+")
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)
_AS_NUMBER = re.compile(r",|\.00?$|[Ee]\+")
_SUMMARY = re.compile(r"(grand |overall |class )?(totals?|sum|count|average|mean|summe|gesamt)\b[\W\d]*", re.IGNORECASE)
_TEST_STUDENT = ("student", "test")
_LONGEST_CELL = 300


@dataclass(frozen=True)
class Columns:
    """Counted from 0."""

    name: tuple[int, ...]  # the whole name, or its parts with the given name first
    student_id: int | None
    heading: int | None  # which of the sheet's rows has the headings
    may_be_headed: bool = False  # whether the first row is in doubt


@dataclass
class ClassList:
    columns: tuple[str, ...]  # the headings of the trainees' cells
    trainees: list[Trainee]
    delimiter: str = ","
    notes: list[str] = field(default_factory=list)  # what was left out, and why

    def make_course(self, folder: Path, title: str = "") -> Course:
        return Course.create(folder, self.trainees, title=title, columns=self.columns, delimiter=self.delimiter)


def headings_of(sheet: Sheet, heading: int | None) -> list[str]:
    cells = sheet.rows[heading].cells if heading is not None else [""] * len(sheet.rows[0].cells)
    return [cell or f"Column {number}" for number, cell in enumerate(cells, 1)]


def body_of(sheet: Sheet, heading: int | None) -> tuple[SheetRow, ...]:
    return sheet.rows[0 if heading is None else heading + 1 :]


def guess_columns(sheet: Sheet, heading: int | Literal["find"] | None = "find") -> tuple[Columns, str]:
    """The likeliest columns, and what is in doubt about them."""
    told = heading != "find"
    if heading == "find":
        heading = _find_heading(sheet)
    headings, body = headings_of(sheet, heading), _people(sheet, heading, [])
    values = [[row.cells[index] for row in body if row.cells[index]] for index in range(len(headings))]
    found: dict[Meaning | None, list[int]] = {}
    for index, text in enumerate(headings):
        if values[index]:
            # "Student" heads numbers as often as names.
            numbered = meaning(text) == "name" and _mostly(_ID, values[index])
            found.setdefault("student-id" if numbered else meaning(text), []).append(index)
    ids = [index for kind in IDS for index in found.get(kind, [])]
    ids += [index for index in found.get(None, []) if _identifies(values[index], len(body))]
    if heading is None:  # a typed list has no marks for an id to be mistaken for
        ids += [index for index in found.get(None, []) if _are_typed_ids(values[index])]
    student_id = next((index for index in ids if len(values[index]) == len(body)), ids[0] if ids else None)
    name, rivals = _name_columns(found, values, body)
    doubt = ""
    if len(rivals) > 1:
        doubt = f"the names could be in {listed(repr(headings[index]) for index in rivals)}"
    elif not name and body:
        doubt = f"no column seems to hold names; there are {listed(map(repr, headings), 'and')}"
    elif heading is None and not told and len(body) > 3 and _stands_out(values[name[0]]):
        return Columns(name, student_id, None, True), f"'{values[name[0]][0]}' could be a heading or a trainee"
    return Columns(name, student_id, heading), doubt


def _find_heading(sheet: Sheet) -> int | None:
    top = sheet.rows[:TOP_ROWS]
    merits = [0 if any(map(_ID.fullmatch, row.cells)) and weight(row.cells) < 2 else weight(row.cells) for row in top]
    if max(merits):
        # A title such as "Students" may stand over headings that are no better known.
        return max(
            range(len(top)), key=lambda index: (merits[index], merits[index] and sum(map(bool, top[index].cells)))
        )
    # Unknown headings show where words stand over a column of ids.
    first = next((index for index, row in enumerate(top) if any(map(_ID.fullmatch, row.cells))), 0)
    if first and sum(map(bool, top[first - 1].cells)) >= max(2, sum(map(bool, top[first].cells))):
        return first - 1
    return None


def _name_columns(
    found: dict[Meaning | None, list[int]], values: list[list[str]], body: Sequence[SheetRow]
) -> tuple[tuple[int, ...], list[int]]:
    """The columns that make the name, and all that could."""
    whole, given, family = found.get("name", []), found.get("given", []), found.get("family", [])
    if given and family:
        return (given[0], family[0]), given + family if len(given + family) > 2 else []
    if len(whole) == 1 and (part := given or family):
        # Beside "Vorname", "Name" is the family name; beside "Apellidos", "Nombre" is the given one.
        if all(set(name_key(row.cells[part[0]])) <= set(name_key(row.cells[whole[0]])) for row in body):
            return (whole[0],), []
        return ((part[0], whole[0]) if given else (whole[0], part[0])), []
    if whole:
        alike = all(len({name_key(row.cells[index]) for index in whole}) == 1 for row in body)
        return (whole[0],), [] if alike else whole
    varied = [each for each in found.get(None, []) if _mostly(_NAME, values[each]) and _varies(values[each])]
    rivals = sorted(given + family + varied)
    return tuple(rivals[:2] if all(" " not in values[index][0] for index in rivals) else rivals[:1]), rivals


def _mostly(pattern: re.Pattern[str], cells: Sequence[str]) -> bool:
    return 2 * sum(len(cell) <= _LONGEST_CELL and bool(pattern.fullmatch(cell)) for cell in cells) > len(cells)


def _varies(cells: Sequence[str]) -> bool:
    return 2 * len(set(cells)) > len(cells)


def _identifies(cells: Sequence[str], rows: int) -> bool:
    dated = any(re.match(r"\d{4}-\d\d-\d\d", cell) for cell in cells)
    return len(set(cells)) == rows and _mostly(_ID, cells) and not dated


def _are_typed_ids(cells: Sequence[str]) -> bool:
    numbering = [cell.rstrip(".") for cell in cells] == [str(place) for place in range(1, len(cells) + 1)]
    return not numbering and all(re.fullmatch(r"\S*[\d@]\S*", cell) for cell in cells)


def _stands_out(names: Sequence[str]) -> bool:
    """Whether the first has one word where the rest have more, or has what no name has."""
    return (" " not in names[0] and all(" " in name for name in names[1:])) or not _NAME.fullmatch(names[0])


def _people(sheet: Sheet, heading: int | None, notes: list[str]) -> list[SheetRow]:
    """The rows below the headings, without those that a gradebook or a person adds."""
    headings = sheet.rows[heading].cells if heading is not None else ()
    canvas = {"SIS Login ID", "SIS User ID", "Section"} & set(headings) and "ID" in headings
    kept: list[SheetRow] = []
    for row in body_of(sheet, heading):
        filled = [cell for cell in row.cells if cell]
        first = filled[0] if filled else ""
        if row.cells == headings or first.casefold().startswith(("points possible", "manual posting")):
            continue
        if not any(map(str.isalnum, "".join(filled))) or {*filled} == {"Muted"}:
            continue
        if canvas and _TEST_STUDENT in (name_key(row.cells[0]), name_key(" ".join(row.cells[:2]))):
            notes.append(f"Line {row.line} is Canvas's test student, and is left out.")
        elif _SUMMARY.fullmatch(first) or first.startswith("# "):
            notes.append(f"Line {row.line} ('{first[:40]}') is not a trainee, and is left out.")
        else:
            kept.append(row)
    # A remark under the table stands apart from it, and has one cell where every trainee has more.
    lone = next((index for index in range(len(kept), 0, -1) if sum(map(bool, kept[index - 1].cells)) > 1), 0)
    if 0 < lone < len(kept) and kept[lone].line > kept[lone - 1].line + 1:
        remarks = [row for row in kept[lone:] if not _NAME.fullmatch(text := max(row.cells)) or text.count(" ") > 4]
        notes += [f"Line {row.line} ('{max(row.cells)[:40]}') is not a trainee, and is left out." for row in remarks]
        kept = [row for row in kept if row not in remarks]
    return kept


def class_list(sheet: Sheet, columns: Columns | None = None) -> ClassList:
    """With no columns given they are guessed, and a doubt is refused. Raises BadInput."""
    if columns is None:
        columns, doubt = guess_columns(sheet)
        if doubt:
            raise BadInput(doubt, sheet.file)
    notes: list[str] = []
    headings, body = headings_of(sheet, columns.heading), _people(sheet, columns.heading, notes)
    if not body:
        raise BadInput("the class list has no trainees under its headings", sheet.file)
    if len(body) > MAX_TRAINEES:
        raise BadInput(f"a course may have at most {MAX_TRAINEES:,} trainees", sheet.file)
    if len(columns.name) == 1 and meaning(only := headings[columns.name[0]]) in ("given", "family"):
        notes.append(f"The names come from '{only}' alone, so each is only part of a name.")
    kept = [
        index
        for index, text in enumerate(headings)
        if index in (*columns.name, columns.student_id)
        or meaning(text)
        or _identifies([row.cells[index] for row in body], len(body))
    ]
    ids = [index for kind in IDS for index in kept if meaning(headings[index]) == kind and index not in columns.name]
    ids = [] if columns.student_id is None else [columns.student_id, *ids]
    trainees: list[Trainee] = []
    seen: dict[object, tuple[int, Trainee]] = {}
    for row in body:
        try:
            trainee = _trainee(row, columns.name, ids, kept)
            key = trainee.student_id.casefold() or (trainee.name.casefold(),)
            if key not in seen:
                seen[key] = row.line, trainee
                trainees.append(trainee)
            else:
                notes.append(_repeat(row.line, trainee, *seen[key]))
        except BadInput as error:
            raise BadInput(error.cause, sheet.file, row.line) from None
    if columns.heading is None:
        parts = (
            ("Name",)
            if len(columns.name) == 1
            else ("First name", *["Middle name"] * (len(columns.name) - 2), "Last name")
        )
        for index, text in (*zip(columns.name, parts, strict=True), *((index, "Student ID") for index in ids[:1])):
            headings[index] = text
    return ClassList(tuple(headings[index] for index in kept), trainees, sheet.delimiter, notes)


def _trainee(row: SheetRow, name: Sequence[int], ids: Sequence[int], kept: Sequence[int]) -> Trainee:
    parts = [row.cells[index] for index in name if row.cells[index]]
    if not parts:
        raise BadInput("this row has no name; fill it in or delete the row")
    # Some countries write their ids with points or spaces, so an export gives those back as they came.
    cells = tuple(
        plain_id(row.cells[x]) if x in ids and _AS_NUMBER.search(row.cells[x]) else row.cells[x] for x in kept
    )
    for cell in cells:
        if _ROUNDED.fullmatch(cell):
            raise BadInput(f"a spreadsheet has rounded an id to {cell}; format its column as text and enter it again")
        if len(cell) > _LONGEST_CELL:
            raise BadInput(f"a cell is longer than the limit of {_LONGEST_CELL} characters")
    whole = clean_name(given_first(parts[0]) if len(name) == 1 else " ".join(parts))
    return Trainee(
        0, whole, next((plain_id(row.cells[index]) for index in ids if row.cells[index].strip("-")), ""), cells
    )


def _repeat(line: int, trainee: Trainee, first_line: int, first: Trainee) -> str:
    if not trainee.student_id:
        raise BadInput(f"'{trainee.name}' is on line {first_line} too; give namesakes an id or a middle initial")
    if name_key(trainee.name) != name_key(first.name):
        raise BadInput(f"'{trainee.name}' has the id {trainee.student_id}, as '{first.name}' has on line {first_line}")
    return f"Line {line} repeats {first.name} from line {first_line}, and is left out."


def update_class(course: Course, latest: ClassList) -> str:
    """Bring a course's trainees into line with a later list. Whoever is not on it is dropped, grades kept."""
    with course.transaction():
        unmatched, added = course.trainees(dropped=True), 0
        by_id = {each.student_id.casefold(): each for each in unmatched if each.student_id}
        listed_ids = {each.student_id.casefold() for each in latest.trainees}
        for new in latest.trainees:
            namesakes = [
                each
                for each in unmatched
                if name_key(each.name) == name_key(new.name)
                and not (each.student_id and each.student_id.casefold() in listed_ids)
            ] if new.student_id.casefold() not in by_id else []  # fmt: skip
            if old := by_id.get(new.student_id.casefold()) or (namesakes[0] if len(namesakes) == 1 else None):
                unmatched.remove(old)
                course.save_trainee(replace(new, id=old.id))
            else:
                course.add_trainee(new.name, new.student_id, new.cells)
                added += 1
        for old in unmatched:
            course.save_trainee(replace(old, dropped=True, cells=()))
            course.revoke_terminals(old.id)
        course.save_info(replace(course.info, columns=latest.columns, delimiter=latest.delimiter))
    dropped = sum(not each.dropped for each in unmatched)
    return f"{counted(len(latest.trainees), 'trainee')}: {added:,} added and {dropped:,} dropped."
