"""The answer that every model gives to one question: what does more volatility do?"""

from dataclasses import dataclass

CHANNELS = {
    "convexity": "Profit is convex or concave in productivity, even without frictions",
    "hurdle": "Firms ask for a higher return before they invest",
    "overhang": "Firms are left with more capital than they want",
    "financing": "Outside funds get dearer",
    "selection": "Entry and exit change which firms there are",
}


@dataclass(frozen=True)
class VolatilityResponse:
    """The effects of a lasting, unforeseen rise in firms' own volatility, as fractions.

    `capital` is the change in the stationary stock, and `investment` the change in gross
    investment over the first year. One that the model cannot give is NaN, and `note` says why.
    """

    capital: float
    investment: float
    note: str = ""

    def __sub__(self, other: "VolatilityResponse") -> "VolatilityResponse":
        return VolatilityResponse(
            self.capital - other.capital,
            self.investment - other.investment,
            self.note or other.note,
        )

    def __repr__(self) -> str:
        """Short, so that a dictionary of channels can be read too."""
        effects = f"capital {self.capital:+z.3%}, investment {self.investment:+z.3%}"
        return f"<{effects}{f'; {self.note}' * bool(self.note)}>"

    def __str__(self) -> str:
        effects = {"Long-run capital": self.capital, "First-year investment": self.investment}
        lines = [f"{name:<23}{value:+9.3%}" for name, value in effects.items()]
        return "\n".join(filter(None, [*lines, self.note]))
