import pytest
from PySide6.QtTest import QTest

from terminal.engine.prices import CENT, SIXTEENTH
from widgets.kit.inputs import PriceInput, SharesInput


@pytest.mark.parametrize(
    ("tick", "keys", "shown", "value"),
    [
        (CENT, "$50.1", "$50.1", 50_100_000),
        (CENT, "50.105+", "50.11", 50_110_000),
        (CENT, "0.01--", "0.01", CENT),
        (SIXTEENTH, "20-1/16", "20-1/16", 20_062_500),
        (SIXTEENTH, "20 1/16+", "20 1/8", 20_125_000),
        (CENT, "fifty", "fifty", None),
    ],
)
def test_a_price_is_typed_or_stepped(qtbot, tick, keys, shown, value):
    field = PriceInput(tick=tick)
    qtbot.addWidget(field)
    QTest.keyClicks(field, keys)
    assert (field.text(), field.value()) == (shown, value)


@pytest.mark.parametrize(("keys", "value"), [("1,200", 1200), ("250+", 300), ("1,20", None), ("9" * 12, None), ("", 0)])
def test_shares_are_typed_or_stepped(qtbot, keys, value):
    field = SharesInput()
    qtbot.addWidget(field)
    QTest.keyClicks(field, keys)
    assert field.value() == value
    assert bool(field.problem()) == (value is None)
