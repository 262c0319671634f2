"""Asking for a file, without stopping the window's frame timer."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QWidget

from widgets.kit.settings import settings

_FOLDER = "files/folder"


def ask_path(
    parent: QWidget,
    title: str,
    kinds: str,
    then: Callable[[Path], object],
    *,
    save_as: str = "",
    folder: Path | None = None,
) -> QFileDialog:
    """A file to open, or with `save_as` one to write. Without a `folder` it starts where the last was chosen."""
    dialog = _dialog(parent, title, kinds, folder)
    if save_as:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(Path(save_as).suffix)
        dialog.selectFile(save_as)
    else:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.fileSelected.connect(lambda name: then(Path(name)))
    dialog.show()
    return dialog


def ask_files(parent: QWidget, title: str, kinds: str, then: Callable[[list[Path]], object]) -> None:
    dialog = _dialog(parent, title, kinds)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    dialog.filesSelected.connect(lambda names: then([Path(name) for name in names]))
    dialog.show()


def ask_folder(parent: QWidget, title: str, then: Callable[[Path], object]) -> None:
    dialog = _dialog(parent, title, "")
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.fileSelected.connect(lambda name: then(Path(name)))
    dialog.show()


def _dialog(parent: QWidget, title: str, kinds: str, folder: Path | None = None) -> QFileDialog:
    dialog = QFileDialog(parent, title, str(folder or settings().value(_FOLDER) or Path.home()), kinds)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.fileSelected.connect(lambda name: settings().setValue(_FOLDER, str(Path(name).parent)))
    return dialog
