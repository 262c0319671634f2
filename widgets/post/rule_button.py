"""A button that names the rule that decided something, and opens its help."""

from PySide6.QtWidgets import QPushButton

from terminal.explain.words import help_topic, rule_name
from widgets.help.entry import show_help
from widgets.kit.controls import describe


class RuleButton(QPushButton):
    def __init__(self) -> None:
        super().__init__(autoDefault=True)
        self.topic = ""
        self.setProperty("quiet", True)
        describe(self, "The rule that decided it", "The rule that decided it. Click to read it.")
        self.clicked.connect(lambda: show_help(self.topic, self))

    def show_rule(self, rule: str, topic: str = "") -> None:
        self.topic = topic or help_topic(rule)
        self.setText(rule_name(rule) if rule else "")
        self.setVisible(bool(rule))
