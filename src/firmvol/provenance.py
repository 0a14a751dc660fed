"""What data a result rests on."""

from dataclasses import dataclass

from firmvol.errors import InputError

KINDS = ("model", "published", "original", "stand-in", "simulated")
"""The scorecard's kinds of data, strongest first."""
NOT_DOWNLOADED = "which could not be downloaded"
"""Ends the credit that stands for a file whose download failed."""


@dataclass(frozen=True)
class Source:
    """A kind of data, and the credit printed on every exhibit that uses it."""

    kind: str
    text: str

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(f"Unknown kind of data {self.kind!r}: use one of {', '.join(KINDS)}.")

    def __str__(self) -> str:
        if self.kind == "model":
            return "Model solution; no data used."
        lead = {
            "published": "The paper's printed numbers",
            "original": "Data",
            "stand-in": "Stand-in data, not the paper's",
            "simulated": "SIMULATED data, not evidence",
        }[self.kind]
        return f"{lead}: {self.text}."


MODEL = Source("model", "")


def weakest(*sources: Source) -> Source:
    """A result with several inputs takes the weakest kind and credits all, weakest first."""
    ranked = sorted(sources, key=lambda source: -KINDS.index(source.kind))
    credits = (part for source in ranked for part in source.text.split("; ") if part)
    return Source(ranked[0].kind, "; ".join(dict.fromkeys(credits)))
