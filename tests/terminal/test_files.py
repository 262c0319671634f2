from pathlib import Path
from threading import Timer

import pytest

from terminal.errors import BadInput
from terminal.files import path_from, write_text


def test_a_folder_is_not_written_over(tmp_path):
    for folder in (tmp_path, Path(tmp_path.anchor)):
        with pytest.raises(BadInput, match="nothing was saved"):
            write_text(folder, "text")


def test_saving_waits_for_a_reader_that_windows_would_not_replace_a_file_under(tmp_path):
    write_text(path := tmp_path / "progress.json", "old")
    with path.open() as reader:
        Timer(0.05, reader.close).start()
        write_text(path, "new")
    assert path.read_text() == "new"


def test_a_path_is_relative_to_a_folder_or_else_whole(tmp_path):
    quotes = tmp_path / "data" / "q.csv"
    assert path_from(tmp_path / "floors", quotes) == "../data/q.csv"
    assert path_from(None, quotes) == quotes.resolve().as_posix()
