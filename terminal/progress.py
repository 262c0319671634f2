"""How slow work tells whoever waits for it."""

from collections.abc import Callable

# Called with the part that is done, from 0 to 1. It may raise, to cancel the work.
Progress = Callable[[float], None]
