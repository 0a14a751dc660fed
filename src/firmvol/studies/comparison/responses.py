"""One shock in any model: a lasting, unforeseen rise in firms' own volatility."""

from collections.abc import Iterable
from dataclasses import asdict
from functools import partial

from firmvol.studies.comparison.cells import Row, answered
from firmvol.studies.comparison.subjects import Subject

CASES = {
    "fixed_prices": {},
    "equilibrium": {"equilibrium": True},
    "mean_not_held": {"hold_mean": False},
}


def responses(subject: Subject, factors: Iterable[float]) -> list[Row]:
    """`capital` and `investment`, as fractions, for each `factor` and each `case` of CASES."""
    return [
        row
        for factor in factors
        for case in CASES
        for row in answered(partial(_response, subject, factor, case), factor=factor, case=case)
    ]


def channels(subject: Subject, factors: Iterable[float]) -> list[Row]:
    """The same by `channel`, at fixed prices and with the mean held."""
    return [
        row
        for factor in factors
        for row in answered(partial(_channels, subject, factor), factor=factor)
    ]


def _response(subject: Subject, factor: float, case: str) -> list[Row]:
    options = {**CASES[case], **subject.options}
    return [asdict(subject.model.volatility_response(subject.parameters, factor, **options))]


def _channels(subject: Subject, factor: float) -> list[Row]:
    parts = subject.model.volatility_channels(subject.parameters, factor, **subject.options)
    return [{"channel": name, **asdict(part)} for name, part in parts.items()]
