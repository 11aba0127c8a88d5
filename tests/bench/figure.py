"""One line of the table."""

from dataclasses import dataclass
from statistics import quantiles


@dataclass(frozen=True)
class Figure:
    work: str
    result: str
    scale: str = ""
    target: str = ""
    met: bool | None = None  # None without a target

    def columns(self):
        verdict = {True: "met", False: "MISSED", None: ""}[self.met]
        return self.work, self.result, self.scale, self.target, verdict


def spread(samples, unit, factor=1, decimals=0):
    """The median and the quartiles, each multiplied by `factor`."""
    low, middle, high = (
        f"{value * factor:,.{decimals}f}" for value in quantiles(samples, method="inclusive")
    )
    return f"{middle} {unit} ({low}–{high})"
