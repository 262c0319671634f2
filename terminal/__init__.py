"""PACE Terminal without its windows. Only the names exported here are public.

A program takes a seat on a hosted floor as a person does:

    with terminal.connect(invite) as seat:
        seat.send("quote XYZ 50.00x500 50.10x500")
        for event in seat.events():
            ...
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "Booked", "CrowdCall", "Event", "Fill", "LinkError", "Market", "Message", "Order", "Position", "Print", "Quote",
    "Refused", "Seat", "Shadow", "connect",
]  # fmt: skip

if TYPE_CHECKING:
    from terminal.errors import Refused
    from terminal.remote.failures import LinkError
    from terminal.remote.reports import (
        Booked,
        CrowdCall,
        Event,
        Fill,
        Market,
        Message,
        Order,
        Position,
        Print,
        Quote,
        Shadow,
    )
    from terminal.remote.seat import Seat, connect
else:
    # Every part of the product imports this package, and few of them need a network.
    _HOMES = {"Refused": "errors", "LinkError": "remote.failures", "Seat": "remote.seat", "connect": "remote.seat"}

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'remote.reports')}"), name)

    def __dir__() -> list[str]:
        return __all__
