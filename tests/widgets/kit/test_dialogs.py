from PySide6.QtWidgets import QToolButton, QWidget

from widgets.kit.dialogs import ask_path
from widgets.kit.theme import theme


def test_a_file_dialog_s_arrows_show_on_the_dark_theme(qtbot, tmp_path):
    theme()
    qtbot.addWidget(window := QWidget())
    dialog = ask_path(window, "Open", "All (*)", print, folder=tmp_path)
    for name in ("backButton", "forwardButton", "toParentButton"):
        if arrow := dialog.findChild(QToolButton, name):  # a native dialog has none
            image = arrow.icon().pixmap(12).toImage()
            assert max(image.pixelColor(x, 6).lightness() for x in range(12)) > 100
    assert dialog.directory().dirName() == tmp_path.name
    dialog.close()
