"""What the committee allows a remote specialist, and its site's confidentiality policy (Rule 461)."""

from collections.abc import Hashable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from terminal.english import listed
from widgets.kit.controls import Label
from widgets.kit.forms import scrolling
from widgets.post.live import LivePanel
from widgets.post.post import Post


def has_site_record(post: Post) -> bool:
    return bool(post.view.specialist and post.view.specialist.remote_stocks)


class SitePanel(LivePanel):
    def __init__(self, post: Post) -> None:
        super().__init__(post, "YOUR SITE", "", "The terms on which you trade away from the floor", "site")
        self.stocks, self.policy = Label(wrap=True), Label(wrap=True)
        column = QVBoxLayout(page := QWidget())
        column.setContentsMargins(8, 6, 8, 4)
        column.setSpacing(2)
        cites = post.traits.roster.cites
        for title, rule, text in (("Stocks", "remote-stocks", self.stocks), ("Confidentiality", "policy", self.policy)):
            column.addWidget(Label(f"{title}  ·  {cites[rule]}", "heading", "muted", wrap=True))
            column.addWidget(text)
            column.addSpacing(8)
        column.addStretch()
        self.body.addWidget(area := scrolling(page, "The site's terms"))
        area.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setFocusProxy(area)

    def stamp(self) -> Hashable:
        return self.post.view.specialist

    def refresh(self) -> None:
        if specialist := self.post.view.specialist:
            self.set_hint(specialist.location)
            stocks = listed(specialist.remote_stocks, "and", most=len(specialist.remote_stocks))
            self.stocks.set(f"The committee lets you trade {stocks} from {specialist.location}, and no other stock.")
            self.policy.set(specialist.confidentiality)
