"""One colour, dash and marker per scheme. Dashes and markers carry the meaning in greyscale."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Style:
    colour: str
    dark_colour: str  # on a dark page
    dash: tuple[float, ...] = ()  # in line widths
    marker: str = ""  # matplotlib's letter
    width: float = 2.0


_BLUE, _ORANGE, _GREEN = ("#0060a8", "#5cb2f5"), ("#c97a00", "#f5b342"), ("#00855f", "#3fd0a4")
_RED, _PURPLE, _SKY = ("#c4400c", "#ff8a5c"), ("#9a4d9c", "#dfa0e0"), ("#3c9fd6", "#a5dcfb")
_GREY, _INK = ("#757575", "#a3a9b0"), ("#222832", "#e6e9ed")

STYLES = {
    # Schemes
    "optimal": Style(*_BLUE, (), "o", 2.4),
    "on-off": Style(*_ORANGE, (4, 2), "s"),
    "constant": Style(*_GREEN, (5, 1.5, 1, 1.5), "^"),
    "passive": Style(*_GREY, (1, 1.6), "D"),
    "no-si": Style(*_SKY, (8, 2), "+"),
    "online": Style(*_RED, (2.2, 1), "v"),
    "paced": Style(*_PURPLE, (5, 1, 1, 1, 1, 1), "x"),
    # What becomes of a state
    "free": Style(*_GREEN, (), "D"),
    "bought": Style(*_BLUE, (), "o"),
    "unheard": Style(*_ORANGE, (4, 2), "^"),
    "alone": Style(*_GREY, (), "+"),
    "dark": Style(*_PURPLE, (1, 1.6), "s"),
    "hopeless": Style(*_RED, (2.2, 1), "x"),
    # Everything else
    "main": Style(*_BLUE, (), "o"),
    "second": Style(*_RED, (4, 2), "s"),
    "water": Style(*_SKY),
    "ink": Style(*_INK, (), "o", 1.5),
    "reference": Style(*_INK, (3, 2), "", 1.2),
    "faint": Style(*_GREY, (), "", 0.8),
    "cursor": Style(*_GREY, (), "", 1.2),
}
BAND_OPACITY = 0.4
BAR_WIDTH = 0.19
MARKERS_PER_CURVE = 7
