from hypothesis import given
from hypothesis import strategies as st

from widgets.kit.cells import Row
from widgets.kit.table_model import held_still

keys = st.lists(st.integers(0, 9), unique=True)


@given(keys.filter(bool), keys, st.data())
def test_the_row_under_the_pointer_keeps_its_place_and_no_row_is_lost(before, after, data):
    pointer = data.draw(st.integers(0, len(before) - 1))
    held = held_still(*([Row(key, ("",)) for key in each] for each in (before, after)), pointer)
    assert held[pointer].key == before[pointer]
    assert sorted(row.key for row in held if row.selectable) == sorted(after)
