"""How the shell opens a recorded day."""

from widgets.desk import Desk
from widgets.recordings.dialog import RecordingDialog


def open_recorded_day(desk: Desk) -> RecordingDialog:
    dialog = RecordingDialog(desk.window)
    dialog.chosen.connect(lambda scenario: desk.trade(scenario))
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()
    return dialog
