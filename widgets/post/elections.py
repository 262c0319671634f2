"""A PACE specialist's choices in the stock on screen. Each shows what the exchange has confirmed."""

from PySide6.QtWidgets import QGridLayout, QWidget

from terminal.engine.commands import Elect
from terminal.engine.setup import ELECTIONS, Elections
from widgets.kit.controls import Choice, Label, Switch
from widgets.kit.inputs import SharesInput
from widgets.post.post import Post


class ElectionsForm(QWidget):
    def __init__(self, post: Post) -> None:
        super().__init__()
        self.post = post
        self.setProperty("help_topic", "elections")
        self.sizes = {name: SharesInput(it.title, tip=it.tip) for name, it in ELECTIONS.items() if it.least}
        self.choices = {name: Choice(it.title, it.tip) for name, it in ELECTIONS.items() if it.words}
        self.switches = {name: Switch(it.title, it.tip) for name, it in ELECTIONS.items() if not (it.least or it.words)}
        self._symbol = ""
        self._options = {name: ELECTIONS[name].options(post.setup.rules) for name in self.choices}
        grid = QGridLayout(self)
        grid.setContentsMargins(2, 0, 0, 0)
        grid.setHorizontalSpacing(6)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(1, 1)
        controls: dict[str, QWidget] = {**self.sizes, **self.choices, **self.switches}
        for index, (name, control) in enumerate(controls.items()):
            label = Label(ELECTIONS[name].title, "small", tip=ELECTIONS[name].tip)
            label.setIndent(index // 4 * 4)
            grid.addWidget(label, index % 4, index // 4 * 2)
            grid.addWidget(control, index % 4, index // 4 * 2 + 1)
            control.setProperty("slim", True)
        for name, size in self.sizes.items():
            size.returnPressed.connect(lambda name=name: self._elect_size(name))
        for name, choice in self.choices.items():
            choice.setProperty("sends", True)  # so that a held arrow key elects once
            choice.activated.connect(lambda _, name=name: self._elect(name, self.choices[name].currentData()))
        for name, switch in self.switches.items():
            switch.clicked.connect(lambda on, name=name: self._elect(name, on))
        self.setFocusProxy(self.sizes["auto_ex"])

    def _confirmed(self) -> Elections:
        view = self.post.view
        if elected := view.elections.get(self.post.symbol):
            return elected.elections
        return view.specialist.elections if view.specialist else Elections()

    def refresh(self) -> None:
        elections, same_stock = self._confirmed(), self._symbol == self.post.symbol
        self._symbol = self.post.symbol
        for name, size in self.sizes.items():
            if not (same_stock and size.hasFocus() and size.value() != size.property("confirmed")):
                size.set_value(getattr(elections, name))
            size.setProperty("confirmed", getattr(elections, name))
        for name, choice in self.choices.items():
            chosen = getattr(elections, name)
            choice.offer({word: word for word in (*self._options[name], chosen)}, chosen)
        for name, switch in self.switches.items():
            switch.setChecked(getattr(elections, name))

    def _elect_size(self, name: str) -> None:
        size = self.sizes[name]
        if (shares := size.value()) is None:
            self.post.say(f"Not sent: {size.problem()}.", "bad")
            return
        size.set_value(getattr(self._confirmed(), name))
        self._elect(name, shares)

    def _elect(self, name: str, value: bool | int | str) -> None:
        if value != getattr(self._confirmed(), name):
            self.post.send(Elect(self.post.symbol, name, value))
        self.refresh()
