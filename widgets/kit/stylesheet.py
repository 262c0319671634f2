"""One stylesheet for every ordinary Qt control.

Dynamic properties choose a variant: `tone` and `kind` on a label, `primary` or `quiet` on a button, `mono` and
`invalid` on an input, `card` or `well` on a frame.
"""

from dataclasses import asdict
from string import Template
from typing import get_args

import resources
from widgets.kit.palettes import Palette, Tone

SANS = "Inter"
MONO = "JetBrains Mono"

_SHEET = Template("""
QWidget { font-size: ${size}px; }
QMainWindow, QDialog { background: $window; }
QMainWindow::separator { background: $window; width: 5px; height: 5px; }
QMainWindow::separator:hover, QSplitter::handle:hover { background: $outline; }
QSplitter::handle { background: transparent; }
QScrollArea { background: transparent; border: none; }
QScrollArea > QWidget#qt_scrollarea_viewport, QScrollArea > QWidget > .QWidget { background: transparent; }
QToolTip { background: $raised; color: $text; border: 1px solid $outline; padding: 5px 7px; }
QFrame[card="true"] { background: $panel; border: 1px solid $border; border-radius: 6px; }
QFrame[well="true"] { background: $field; border: 1px solid $border; border-radius: 6px; }
QGroupBox { border: 1px solid $border; border-radius: 6px; margin-top: ${size}px; padding-top: 8px; font-weight: 700; }
QGroupBox::title { subcontrol-origin: margin; left: 10px; padding: 0 4px; }
QStatusBar, QToolBar { background: $raised; border: none; spacing: 6px; }

QLabel[kind="small"] { font-size: ${small}px; }
QLabel[kind="strong"] { font-weight: 700; }
QLabel[kind="heading"] { font-size: ${small}px; font-weight: 700; }
QLabel[kind="title"] { font-size: ${large}px; font-weight: 700; }
QLabel[kind="display"] { font-size: ${display}px; font-weight: 700; }
QLabel[kind="mono"] { font-family: "$mono"; font-weight: 400; }
QLabel[kind="figure"] { font-family: "$mono"; font-size: ${large}px; font-weight: 700; }
QLabel[kind="clock"] { font-family: "$mono"; font-size: ${clock}px; font-weight: 400; }

QPushButton, QToolButton {
    background: $raised; color: $text; border: 1px solid $track; border-radius: 5px; padding: 4px 10px; outline: none;
}
QPushButton:hover, QToolButton:hover { border-color: $outline; background: $selected; }
QPushButton:checked, QToolButton:checked { background: $selected; border-color: $accent; }
QPushButton:pressed, QToolButton:pressed { background: $track; }
QPushButton[quiet="true"] { background: transparent; border-color: transparent; color: $accent; padding: 1px 6px; }
QPushButton[quiet="true"]:hover { background: $selected; }
QPushButton[primary="true"] { background: $accent; color: $on_accent; border-color: $accent; font-weight: 700; }
QPushButton[primary="true"]:hover { border-color: $text; }
QPushButton:focus, QToolButton:focus, QPushButton[primary="true"]:focus { border-color: $text; }
QPushButton:disabled, QToolButton:disabled, QPushButton[primary="true"]:disabled {
    background: $panel; color: $outline; border-color: $border;
}
QPushButton[quiet="true"]:disabled { background: transparent; border-color: transparent; }
QPushButton::menu-indicator, QToolButton::menu-indicator { image: none; width: 0; }

QLineEdit, QAbstractSpinBox, QComboBox, QPlainTextEdit, QTextEdit {
    background: $field; color: $text; border: 1px solid $outline; border-radius: 5px; padding: 3px 6px;
    selection-background-color: $accent; selection-color: $on_accent; placeholder-text-color: $muted;
}
QLineEdit:focus, QAbstractSpinBox:focus, QComboBox:focus, QPlainTextEdit:focus, QTextEdit:focus {
    border-color: $accent;
}
QLineEdit:disabled, QAbstractSpinBox:disabled, QComboBox:disabled { color: $muted; border-color: $border; }
QAbstractSpinBox { padding: 1px 6px; }
QLineEdit[invalid="true"] { border-color: $bad; }
QLineEdit[bare="true"] { background: transparent; border: none; }
QLineEdit[slim="true"], QComboBox[slim="true"] { padding: 1px 4px; font-size: ${small}px; }
*[mono="true"], QAbstractSpinBox { font-family: "$mono"; font-weight: 400; }
QTextBrowser { background: $panel; border: none; padding: 6px; font-weight: 400; }
QComboBox { combobox-popup: 0; }
QComboBox::drop-down { border: none; width: 17px; }
QComboBox QAbstractItemView { background: $raised; border: 1px solid $outline; border-radius: 0; }
QAbstractSpinBox::up-button, QAbstractSpinBox::down-button { border: none; width: 18px; }
QComboBox::down-arrow, QAbstractSpinBox::down-arrow { image: url("$controls/down.svg"); width: 10px; height: 10px; }
QAbstractSpinBox::up-arrow { image: url("$controls/up.svg"); width: 10px; height: 10px; }

QFileDialog QToolButton { padding: 2px; }
QFileDialog #backButton { qproperty-icon: url("$controls/back.svg"); }
QFileDialog #forwardButton { qproperty-icon: url("$controls/forward.svg"); }
QFileDialog #toParentButton { qproperty-icon: url("$controls/up.svg"); }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }

QCheckBox, QRadioButton { spacing: 7px; }
QCheckBox::indicator, QRadioButton::indicator, QAbstractItemView::indicator {
    width: 14px; height: 14px; background: $field; border: 1px solid $outline; border-radius: 4px;
}
QRadioButton::indicator { border-radius: 8px; }
QCheckBox::indicator:checked, QRadioButton::indicator:checked, QAbstractItemView::indicator:checked {
    background: $accent; border-color: $accent; image: url("$controls/tick-$name.svg");
}
QCheckBox::indicator:focus, QRadioButton::indicator:focus { border-color: $text; }
QCheckBox::indicator:checked:disabled, QRadioButton::indicator:checked:disabled { background: $outline; }

QTabWidget::pane { border: none; border-top: 1px solid $border; }
QTabBar { qproperty-drawBase: 0; outline: none; font-size: ${small}px; font-weight: 700; }
QTabBar::tab { background: transparent; color: $muted; padding: 5px 8px; border-bottom: 2px solid transparent; }
QTabBar::tab:hover { color: $text; }
QTabBar::tab:selected { color: $text; border-bottom-color: $accent; }
QTabBar::tab:selected:focus { background: $selected; }
Docks > QTabBar { qproperty-elideMode: ElideNone; qproperty-usesScrollButtons: 1; }
Docks > QTabBar::tab { padding: 5px 6px; }
QTabBar QToolButton { padding: 0; border-radius: 0; }

QMenuBar { background: $raised; }
QMenuBar::item { padding: 4px 10px; background: transparent; }
QMenu { background: $raised; border: 1px solid $outline; padding: 4px; }
QMenu::item { padding: 5px 22px 5px 12px; border-radius: 4px; }
QMenu::item:selected, QMenuBar::item:selected { background: $selected; color: $text; }
QMenu::item:disabled { color: $outline; }
QMenu::separator { height: 1px; background: $track; margin: 4px 6px; }
QMenu::indicator { width: 12px; height: 12px; left: 6px; }
QMenu::indicator:checked { image: url("$controls/tick.svg"); }

QListView, QTreeView, QTableView {
    background: $panel; border: 1px solid $border; border-radius: 5px; outline: none; gridline-color: $border;
    selection-background-color: $selected; selection-color: $text;
}
QListView:focus, QTreeView:focus { border-color: $accent; }
QListView::item, QTreeView::item { padding: 4px 6px; }
QListView::item:hover, QTreeView::item:hover { background: $raised; }
QListView::item:selected, QTreeView::item:selected { background: $selected; color: $text; }
Table { border: none; border-radius: 0; }
QHeaderView { background: $panel; border: none; }
QHeaderView::section, QTableCornerButton::section {
    background: $panel; color: $muted; border: none; padding: 3px 6px; font-size: ${small}px;
}

QScrollBar { background: transparent; border: none; }
QScrollBar:vertical { width: 10px; }
QScrollBar:horizontal { height: 10px; }
QScrollBar::handle { background: $outline; border-radius: 3px; margin: 2px; }
QScrollBar::handle:vertical { min-height: 24px; }
QScrollBar::handle:horizontal { min-width: 24px; }
QScrollBar::handle:hover { background: $muted; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page, QAbstractScrollArea::corner { background: transparent; }

QSlider:horizontal { min-height: 20px; }
QSlider::groove:horizontal { height: 4px; background: $track; border-radius: 2px; }
QSlider::sub-page:horizontal { background: $accent; border-radius: 2px; }
QSlider::handle:horizontal { background: $text; width: 14px; margin: -5px 0; border-radius: 7px; }
QSlider::handle:horizontal:focus { background: $accent; }
QProgressBar { background: $raised; color: $text; border: 1px solid $border; border-radius: 4px; text-align: center; }
QProgressBar::chunk { background: $progress; border-radius: 3px; }
""")


def stylesheet(palette: Palette, size: int) -> str:
    tones = (
        f'QLabel[tone="{tone}"], QLineEdit[tone="{tone}"] {{ color: {getattr(palette, tone)}; }}'
        for tone in get_args(Tone)
    )
    return _SHEET.substitute(
        asdict(palette),
        size=size,
        small=size - 1,
        large=size + 2,
        clock=size + 7,
        display=size * 2,
        mono=MONO,
        progress=palette.tint("accent", 0.45),
        controls=resources.path("controls").as_posix(),
    ) + "\n".join(tones)
