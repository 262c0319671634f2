"""What another market gives a specialist, as pure functions (house rules). They are written for a sale."""

from collections.abc import Iterable
from typing import NamedTuple

from terminal.engine.events import AwayQuoted
from terminal.engine.prices import MAX_PRICE, OTHER, QUOTE_WORD, SIGN, Side, on_tick, show_price
from terminal.engine.steps import Interest

UNFILLED = "was not there for"  # in the notice of a commitment that traded in part, or not at all


class AwayInterest(NamedTuple):
    """The side of one market's quote that a layoff or a commitment meets."""

    market: str
    side: Side  # the specialist's
    tick: int
    quoted: int  # 0 if the market has no firm quote there
    size: int
    taken: int  # by layoffs and commitments, since that side last changed
    mean: int  # of the away markets' best bid and offer while they cross each other; else 0

    @classmethod
    def of(
        cls, market: str, side: Side, tick: int, quote: AwayQuoted | None, taken: int, best_bid: int, best_offer: int
    ) -> "AwayInterest":
        """`quote` is None for a market that is excluded or has not quoted."""
        price, size = quote.side(OTHER[side]) if quote and quote.firm else (0, 0)
        return cls(market, side, tick, price, size, taken, (best_bid + best_offer) // 2 * (best_bid > best_offer > 0))

    @property
    def left(self) -> int:
        """The shares that are still there at the quote."""
        return max(0, self.size - self.taken)

    @property
    def commitment_price(self) -> int:
        return self._within_mean(self.quoted)

    def layoff_price(self, shares: int) -> int:
        """The best that a layoff of this size may name: what its last share gets. 0 if there is no such price."""
        if not self.quoted:
            return 0
        ticks_worse = (self.taken + shares - 1) // self.size
        price = self._within_mean(self.quoted + SIGN[self.side] * ticks_worse * self.tick)
        price = on_tick(price, self.tick, OTHER[self.side])
        return price if 0 < price <= MAX_PRICE else 0

    def layoff_refusal(self, shares: int, price: int) -> str:
        """Why the layoff cannot be had at this price; empty if it can."""
        word, best = QUOTE_WORD[OTHER[self.side]], self.layoff_price(shares)
        if not self.quoted:
            return f"{self.market} has no firm {word}, so nothing can be laid off there."
        if not best:
            return f"{self.market} {word}s for only {self.size:,}, and has no price for {shares:,} shares."
        if SIGN[self.side] * (price - best) >= 0:
            return ""
        why = f"its {word} is {show_price(self.quoted, self.tick)} for {self.size:,}"
        if self.taken:
            why += f", and {self.taken:,} have been taken"
        if self.commitment_price != self.quoted:
            why += f", but the away markets are crossed and their mean is {show_price(self.mean, self.tick)}"
        return f"The best price for {shares:,} shares on {self.market} is {show_price(best, self.tick)}: {why}."

    def _within_mean(self, price: int) -> int:
        return self.mean if self.mean and SIGN[self.side] * (self.mean - price) > 0 else price


def better_customer(interest: Iterable[Interest], side: Side, price: int) -> Interest | None:
    """The first displayed customer who would give a specialist's trade on `side` a better price than this."""
    return next((each for each in interest if each.customer and SIGN[side] * (price - each.price) > 0), None)
