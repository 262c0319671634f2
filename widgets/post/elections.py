"""A PACE specialist's choices in the stock on screen. Each shows what the exchange has confirmed."""

from PySide6.QtWidgets import QGridLayout, QWidget

from terminal.engine.commands import Elect
from terminal.engine.setup import Elections
from widgets.kit.controls import Choice, Label, Switch
from widgets.kit.inputs import SharesInput
from widgets.post.post import Post

TERMS = {
    "auto_ex": ("Auto-ex level", "The largest order that executes against you automatically"),
    "delivery": ("Delivery", "The largest order that PACE will deliver to you"),
    "api": ("API", "Automatic price improvement: a cent when the spread is 3¢ or 5¢ or more, or a share of the spread"),
    "non_agency": ("Non-agency", "What becomes of orders for a dealer's own account"),
    "volume_check": ("Volume Check", "Lower your automatic level to the NBBO's size when that is smaller"),
    "extend_api": ("Extend API", "Improve orders above your level too, up to the size that you quote"),
    "step_up": ("Step-Up API", "Match another specialist's improved price, and so share in its orders"),
    "locked_auto_ex": ("Auto-ex if locked", "Execute automatically in a locked market, if every specialist elects it"),
}


class ElectionsForm(QWidget):
    def __init__(self, post: Post) -> None:
        super().__init__()
        self.post = post
        self.setProperty("help_topic", "elections")
        self.sizes = {name: SharesInput(TERMS[name][0], tip=TERMS[name][1]) for name in ("auto_ex", "delivery")}
        self.choices = {name: Choice(*TERMS[name]) for name in ("api", "non_agency")}
        self.switches = {name: Switch(*TERMS[name]) for name in list(TERMS)[4:]}
        self._symbol = ""
        grid = QGridLayout(self)
        grid.setContentsMargins(2, 0, 0, 0)
        grid.setHorizontalSpacing(6)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(1, 1)
        controls: dict[str, QWidget] = {**self.sizes, **self.choices, **self.switches}
        for place, (name, control) in enumerate(controls.items()):
            label = Label(TERMS[name][0], "small", tip=TERMS[name][1])
            label.setIndent(place // 4 * 4)
            grid.addWidget(label, place % 4, place // 4 * 2)
            grid.addWidget(control, place % 4, place // 4 * 2 + 1)
            control.setProperty("slim", True)
        for name, size in self.sizes.items():
            size.returnPressed.connect(lambda name=name: self._elect_size(name))
        for name, choice in self.choices.items():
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
        percents = (f"{percent}%" for percent in range(10, self.post.setup.rules.api_max_percent + 1, 5))
        forms = dict.fromkeys(("off", "penny-3", "penny-5", *percents, elections.api))
        self.choices["api"].offer({form: form for form in forms}, elections.api)
        self.choices["non_agency"].offer({way: way for way in ("auto", "manual", "refuse")}, elections.non_agency)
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
