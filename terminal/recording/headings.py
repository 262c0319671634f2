"""The names under which each field of a quote or a trade is known."""

import re
import unicodedata
from collections.abc import Sequence

# Each list is in order of preference, spelt as `plain` leaves it.
_SHARED = {
    "time": "time timem dt datetime timestamp qtim ttim timeofday seconds secondsaftermidnight sec",
    "date": "date day tradedate quotedate",
    "symbol": "symbol symroot sym ticker stock security",
    "suffix": "symsuffix suffix",
    "market": "ex exchange market exch venue",
}
_QUOTE = {
    "bid": "bid bidprice bestbid bestbidprice bidpx",
    "bid_size": "bidsiz bidsize bidsz bidqty bidquantity bidvolume bidvol bidshares bestbidsize bestbidsiz",
    "offer": "ofr ask offer offerprice askprice bestask bestoffer bestaskprice bestofferprice askpx",
    "offer_size": "ofrsiz asksiz offersize asksize ofrsize asksz askqty askquantity askvolume askvol askshares "
    "offerqty offervolume offershares bestasksize bestoffersize bestasksiz",
    "condition": "qucond quotecondition mode",
    "correction": "qucancel quotecancelcorrection",
}
_TRADE = {
    "price": "price tradeprice last lastprice px",
    "shares": "size tradevolume shares volume tradesize siz quantity qty vol lastsize",
    "condition": "trscond salecondition cond condition conditions tradecondition",
    "correction": "trcorr tradecorrectionindicator corr cr correction",
    "type": "type eventtype event messagetype msgtype ordertype",
    "direction": "direction tradedirection dir side",
}
QUOTE_NAMES = {field: names.split() for field, names in (_SHARED | _QUOTE).items()}
TRADE_NAMES = {field: names.split() for field, names in (_SHARED | _TRADE).items()}
SHARED_FIELDS = tuple(_SHARED)
_KNOWN = {name for table in (QUOTE_NAMES, TRADE_NAMES) for names in table.values() for name in names}

_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_FIRST_LEVEL = re.compile(r"(?:level|l)?0?1(?!\d)")


def plain(heading: str) -> str:
    """A heading without its letter case, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", heading).casefold()))


def _name(heading: str) -> str:
    """`Ask Price 1 (USD)` is `askprice`."""
    return _FIRST_LEVEL.sub("", plain(_UNIT.sub("", heading[:200])))


def known(headings: Sequence[str]) -> int:
    return len(_KNOWN.intersection(map(_name, headings)))


def recognise(headings: Sequence[str], names: dict[str, list[str]]) -> dict[str, int]:
    """The column of each field that has one."""
    found = [_name(heading) for heading in headings]
    columns = {}
    for field, choices in names.items():
        if name := next((name for name in choices if name in found), ""):
            columns[field] = found.index(name)
    return columns


def speaks_of_date(heading: str) -> bool:
    return "date" in _name(heading) or _name(heading) == "dt"


def is_taq(headings: Sequence[str]) -> bool:
    """Whether these are the headings of TAQ quotes, whose sizes are in lots."""
    found = set(map(_name, headings))
    marks = {"bidsiz", "ofrsiz", "asksiz", "bestbidsiz", "qucond", "quotecondition"}
    return bool(found & marks) or found >= {"exchange", "bidprice", "offerprice", "offersize"}
