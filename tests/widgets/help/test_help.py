"""The help pages, and the window that shows them."""

import re

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QLineEdit, QWidget

import resources
from tests.support.scripts import ROOT
from tests.support.shells import click, front, press, type_text
from widgets.help.entry import offer_help
from widgets.help.pages import pages, search
from widgets.help.window import HelpWindow

FILES = sorted(resources.path("help").glob("*/*.md"))
TERMS = [
    "NBBO", "PBBO", "specialist", "Directed Specialist", "API", "Extend API", "Step-Up", "Volume Check", "OEW",
    "shadow", "locked", "crossed", "peg", "ITS", "print protection", "odd lot", "breach", "locked in", "parity",
]  # fmt: skip


@pytest.fixture
def help_window(qtbot):
    window = QWidget()
    qtbot.addWidget(window)
    panel = QWidget(window)
    panel.setProperty("help_topic", "oew")
    field = QLineEdit(panel)
    offer_help(window)
    window.show()
    front(window)
    field.setFocus()
    press("F1")
    yield front(window.findChild(HelpWindow))


def test_each_page_has_a_title_and_a_name_of_its_own():
    assert sorted(pages()) == sorted(file.stem for file in FILES)
    assert [page.topic for page in pages().values() if not page.markdown.startswith("# ")] == []


def test_no_link_is_dead():
    links = [(file, to) for file in FILES for to in re.findall(r"\]\(([^)#]*)", file.read_text(encoding="utf-8"))]
    assert len(links) > 50
    assert [(file.name, to) for file, to in links if not (file.parent / to).is_file()] == []


def test_every_topic_that_a_window_names_has_a_page():
    naming = re.compile(r'(?:help_topic="|"help_topic", "|show_help\(")([\w-]+)')
    source = "\n".join(file.read_text(encoding="utf-8") for file in (ROOT / "widgets").rglob("*.py"))
    assert len(topics := set(naming.findall(source))) > 15
    assert topics - set(pages()) == set()


def test_the_glossary_defines_the_floors_words_in_order():
    defined = [term.casefold() for term in re.findall(r"^\| \**([^|*]+)", pages()["glossary"].markdown, re.MULTILINE)]
    assert [term for term in TERMS if not any(term.casefold() in each for each in defined)] == []
    assert defined[1:] == sorted(defined[1:], key=lambda term: re.sub(r"\W", "", term))


def test_f1_opens_the_page_of_the_nearest_panel_and_does_not_block(help_window):
    assert help_window.topic == "oew" and not help_window.isModal()
    assert pages()["oew"].title in help_window.browser.toPlainText()
    press("Escape")
    assert not help_window.isVisible()


def test_typing_searches_and_the_arrows_choose(help_window):
    type_text("print protection")
    assert help_window.topic == "print-protection" and help_window.browser.extraSelections()
    press("Down")
    assert help_window.topic == search("print protection")[1].page.topic
    type_text(" (zzz[")
    assert help_window.contents.rows == []


def test_links_are_followed_and_back_returns(help_window):
    help_window.browser.anchorClicked.emit(QUrl("../guide/glossary.md"))
    assert help_window.topic == "glossary"
    click(help_window.back)
    assert help_window.topic == "oew"
