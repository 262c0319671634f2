import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import Qt

from widgets.kit.cells import Column, Row, names, number
from widgets.kit.table import Table
from widgets.kit.table_model import held_still
from widgets.kit.text import fitting_name

keys = st.lists(st.integers(0, 9), unique=True)


@given(keys.filter(bool), keys, st.data())
def test_the_row_under_the_pointer_keeps_its_place_and_no_row_is_lost(before, after, data):
    pointer = data.draw(st.integers(0, len(before) - 1))
    held = held_still(*([Row(key, ("",)) for key in each] for each in (before, after)), pointer)
    assert held[pointer].key == before[pointer]
    assert sorted(row.key for row in held if row.selectable) == sorted(after)


def test_a_row_that_the_edge_would_halve_is_neither_drawn_nor_picked(qtbot):
    qtbot.addWidget(table := Table("Rows", [Column("Name", 8, stretch=1)], header=False))
    table.set_rows(Row(key, ("MMMM",)) for key in range(5))
    table.resize(200, table.height_for(2) + 14)
    table.show()
    half = table.row_rect(2).intersected(table.viewport().rect())
    image = table.viewport().grab(half).toImage()
    assert len({image.pixel(x, y) for x in range(60) for y in range(half.height())}) == 1
    qtbot.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=half.center())
    assert table.key is None


def test_columns_widen_for_long_names_and_figures(qtbot):
    table = Table("Ranking", [names("Post", 4), number("Shares", 3), Column("Rest", 5, stretch=1)])
    qtbot.addWidget(table)
    table.resize(600, 200)
    table.show()
    table.set_rows([Row(1, ("Maria Gonzalez-Ortiz", "10,000", ""))])
    assert table.columnWidth(0) > table.fontMetrics().horizontalAdvance("Maria Gonzalez-Ortiz")
    table.set_rows([Row(1, ("A", "1", ""))])
    assert table.digits_in(1) == 6


@pytest.mark.parametrize(
    ("room", "shown"),
    [(40, "María Guadalupe de la Cruz"), (20, "María … de la Cruz"), (12, "María … Cruz"), (11, "M. Cruz")],
)
def test_a_name_that_is_too_long_keeps_its_family_name(room, shown):
    assert fitting_name("María Guadalupe de la Cruz", lambda form: len(form) <= room) == shown


def test_a_long_name_has_the_spare_room_first_but_takes_no_column_away(qtbot):
    name = "Lakshminarayanan Venkataraghavan-Subramaniam"
    table = Table("Class", [names("Trainee", 4), Column("Rest", 20, stretch=1, optional=True)])
    qtbot.addWidget(table)
    table.set_rows([Row(1, (name, ""))])
    table.resize(700, 200)
    table.show()
    assert table.columnWidth(0) > table.fontMetrics().horizontalAdvance(name)
    table.resize(420, 200)
    assert table.digits_in(1) >= 20 and table.digits_in(0) >= 24


def test_a_row_that_was_selected_before_the_table_was_shown_is_in_sight(qtbot):
    qtbot.addWidget(table := Table("Rows", [Column("Name", 8, stretch=1)], header=False))
    table.set_rows(Row(key, ("MMMM",)) for key in range(12))
    table.select(11)
    table.resize(200, table.height_for(4))
    table.show()
    assert table.viewport().rect().contains(table.row_rect(11).center())
