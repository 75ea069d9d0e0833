"""Spend a budget on the cheapest states first, without sorting them all."""

import numpy as np

from .._model.checks import Array, Mask


class CheapestFirst:
    """States in order of a non-negative price, with ties in their given order."""

    def __init__(self, price: Array) -> None:
        self.price = price
        # A float's leading bits give its place on a log scale: 16 bins to the octave, or for a few
        # states just one.
        self.bin = np.abs(price).view(np.int64)
        self.bin >>= 48 if price.size > 8192 else 52
        self.bin -= self.bin.min()

    def fill(self, bill: Array, budget: float) -> tuple[Mask, int | None, float]:
        """Return the states paid in full, the next one (None if all are), and the budget left."""
        edge = np.searchsorted(np.cumsum(np.bincount(self.bin, bill)), budget, side="right")
        while True:
            paid = self.bin < edge
            # numpy's pairwise sum is far more exact than the running sums that found the edge.
            left = budget - float(bill[np.flatnonzero(paid)].sum())
            if left >= 0:
                break
            edge -= 1
        while not paid.all():
            close = np.flatnonzero(self.bin == edge)
            close = close[np.argsort(self.price[close], kind="stable")]
            count = _affordable(bill[close], left)
            paid[close[:count]] = True
            left -= float(bill[close[:count]].sum())
            if count < close.size:
                return paid, int(close[count]), left
            edge = self.bin[~paid].min(initial=self.bin.max())
        return paid, None, left


def _affordable(bills: Array, budget: float) -> int:
    count = int(np.searchsorted(np.cumsum(bills), budget, side="right"))
    while bills[:count].sum() > budget:
        count -= 1
    while count < bills.size and bills[: count + 1].sum() <= budget:
        count += 1
    return count
