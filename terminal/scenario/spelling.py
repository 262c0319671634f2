"""A command as a line of the floor language, which `read_command` reads back."""

from terminal.engine.commands import Command
from terminal.engine.prices import show_price
from terminal.engine.setup import Setup
from terminal.scenario.grammar import BY_COMMAND, EVERYONE, Slot


def spell(command: Command, setup: Setup, symbol: str = "") -> str:
    """`symbol` is the stock of the order that the command names, whose tick decides how prices are written."""
    symbol = getattr(command, "symbol", "") or symbol
    tick = next((security.tick for security in setup.securities if security.symbol == symbol), setup.traits.tick)
    forms = BY_COMMAND[type(command)]
    fitting = (form for form in forms if all(getattr(command, name) == value for name, value in form.fixed.items()))
    form = next(fitting, forms[-1])
    return " ".join(filter(None, [form.verb, *(_slot(slot, command, setup, tick) for slot in form.slots)]))


def _slot(slot: Slot, command: Command, setup: Setup, tick: int) -> str:
    if slot.kind == "word":
        return slot.label
    if slot.kind == "ratio":
        return ":".join(str(getattr(command, name)) for name in ("new", "old"))
    value = getattr(command, slot.field)
    if slot.kind == "flag":
        return slot.label if value == slot.sets else ""
    if slot.optional and not value:
        return ""
    if slot.kind == "level":
        return f"{show_price(value, tick)}x{getattr(command, f'{slot.field}_size')}" if value else "-"
    if slot.kind == "seat" and not value:
        return EVERYONE[any(actor.casefold() == EVERYONE[0] for actor in setup.roles())]
    if slot.kind == "price":
        value = show_price(value, tick)
    elif slot.kind == "parties":
        value = " ".join(value)
    elif slot.kind == "text":
        value = _text(value)
    elif isinstance(value, bool):
        value = "on" if value else "off"
    return f"{slot.lead} {value}".lstrip()


def _text(text: str) -> str:
    """Free text on one line, in quotes where it would otherwise lose something."""
    text = " ".join(text.splitlines())
    if text and text == text.strip() and "#" not in text and not text.startswith('"'):
        return text
    return '"' + text.replace('"', '""') + '"'
