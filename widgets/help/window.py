"""The help window. It never blocks, so a floor can run beside it."""

from string import Template

from PySide6.QtCore import QEvent, QObject, Qt, QUrl
from PySide6.QtGui import QKeyEvent, QTextCursor
from PySide6.QtWidgets import QDialog, QHBoxLayout, QLineEdit, QTextBrowser, QTextEdit, QWidget

from widgets.help.key_editor import show_key_editor
from widgets.help.pages import HOME, SECTIONS, pages, search, topic_of_link
from widgets.kit.bindings import bindings
from widgets.kit.cells import Cell, Column, Row
from widgets.kit.controls import button, describe
from widgets.kit.forms import size_window
from widgets.kit.keymap import Keymap, show_key
from widgets.kit.panel import Panel
from widgets.kit.stylesheet import MONO
from widgets.kit.table import Table
from widgets.kit.theme import theme

_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Return, Qt.Key.Key_Enter)
_PAGE_KEYS = (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
_STYLE = Template("""
h1 { font-size: x-large; margin-bottom: 12px; }
h2 { font-size: large; margin-top: 20px; margin-bottom: 6px; }
p, li { line-height: 125%; }
p { margin-top: 8px; margin-bottom: 8px; }
li { margin-bottom: 3px; }
a { color: $accent; }
em { color: $warn; font-style: normal; }
code, pre { font-family: "$mono"; color: $good; }
table { border-collapse: collapse; margin-top: 6px; margin-bottom: 8px; }
th, td { padding: 5px 10px; border-bottom: 1px solid $border; }
th { background-color: $raised; color: $muted; text-align: left; }
""")


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.topic = ""
        self._history: list[str] = []
        self.setWindowTitle("Help · PACE Terminal")
        self.search = QLineEdit(placeholderText="Search the help", clearButtonEnabled=True, maxLength=100)
        describe(self.search, "Search the help", "Up and Down choose a page. Page Up and Page Down scroll it.")
        self.contents = Table("Pages", [Column("Page", 10, stretch=1)], "No page has all those words.", header=False)
        self.browser = QTextBrowser(openLinks=False)
        self.browser.setAccessibleName("Help page")
        self.browser.document().setDocumentMargin(14)
        self.browser.document().setIndentWidth(24)
        self.back = show_key(button("Back", self._go_back, quiet=True), "help.back")
        self._page = Panel("")
        self._lay_out()
        self.search.installEventFilter(self)
        self.search.textChanged.connect(self._search)
        self.contents.picked.connect(self.show_topic)
        self.contents.opened.connect(lambda: self.browser.setFocus())
        self.browser.anchorClicked.connect(self._follow)
        theme().changed.connect(self._render)
        bindings().changed.connect(self._render)
        Keymap(self).bind_all(
            {"help.back": self._go_back, "help.search": self._start_search, "help": lambda: self.open_at(HOME)}
        )
        self._search()

    def _lay_out(self) -> None:
        left = Panel("HELP", "Esc closes", padded=True)
        left.body.addWidget(self.search)
        left.body.addWidget(self.contents)
        left.setMaximumWidth(theme().px(320))
        self._page.bar.stretch_title()
        glossary = button("Glossary", lambda: self.open_at("glossary"), tip="Every term, in a line", quiet=True)
        keys = button("Change keys", lambda: show_key_editor(self), tip="Give any action another key", quiet=True)
        for control in (self.back, glossary, keys):
            control.setAutoDefault(False)
            self._page.bar.row.addWidget(control)
        self._page.body.addWidget(self.browser)
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 6, 6, 6)
        row.addWidget(left, 3)
        row.addWidget(self._page, 7)
        self.setTabOrder(self.contents, self.browser)
        size_window(self, 1040, 680)

    def open_at(self, topic: str) -> None:
        self.search.clear()
        self.show_topic(topic if topic in pages() else HOME)

    def show_topic(self, topic: str) -> None:
        if self.topic and topic != self.topic:
            self._history.append(self.topic)
        self.topic = topic
        self._render()

    def _go_back(self) -> None:
        if self._history:
            self.topic = self._history.pop()
            self._render()

    def _follow(self, link: QUrl) -> None:
        self.open_at(topic_of_link(link.toString()))

    def _start_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _search(self) -> None:
        if query := self.search.text().strip():
            hits = search(query)
            self.contents.set_rows(
                row for hit in hits for row in _hit_rows(hit.page.topic, hit.page.title, hit.excerpt)
            )
            if hits:
                self.topic = hits[0].page.topic  # not every letter typed is a step to go back through
        else:
            self.contents.set_rows(row for section in SECTIONS for row in _section_rows(section))
        self._render()

    def _render(self) -> None:
        from markdown_it import MarkdownIt

        if not self.topic:
            return
        page = pages()[self.topic]
        markup = MarkdownIt("commonmark", {"html": False}).enable("table").render(page.markdown)
        self.browser.document().setDefaultStyleSheet(_STYLE.substitute(vars(theme().palette), mono=MONO))
        self.browser.setHtml(markup.replace("<table>", '<table width="100%">'))
        self._page.set_title(SECTIONS[page.section].upper())
        self.contents.select(self.topic)
        self.back.setEnabled(bool(self._history))
        self._mark(self.search.text().split())

    def _mark(self, words: list[str]) -> None:
        marks = []
        for word in words:
            cursor = self.browser.document().find(word)
            while not cursor.isNull():
                mark = QTextEdit.ExtraSelection()
                mark.cursor = cursor
                mark.format.setBackground(theme().colour("warn"))
                mark.format.setForeground(theme().colour("on_accent"))
                marks.append(mark)
                cursor = self.browser.document().find(word, cursor)
        self.browser.setExtraSelections(marks)
        if marks:
            first = QTextCursor(marks[0].cursor)
            first.clearSelection()
            self.browser.setTextCursor(first)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The list and the page can be worked without leaving the search box."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() in _LIST_KEYS:
                self.contents.keyPressEvent(event)
                return True
            if event.key() in _PAGE_KEYS:
                self.browser.keyPressEvent(event)
                return True
        return False


def _section_rows(section: str) -> list[Row]:
    heading = Row(("section", section), (Cell(SECTIONS[section].upper(), "muted", strong=True),), "muted", "", False)
    return [heading, *(Row(page.topic, (page.title,)) for page in pages().values() if page.section == section)]


def _hit_rows(topic: str, title: str, excerpt: str) -> list[Row]:
    return [
        Row(topic, (Cell(title, strong=True),)),
        Row(("excerpt", topic), (Cell(excerpt, "muted"),), tip=excerpt, selectable=False),
    ]
