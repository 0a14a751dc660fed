"""The arithmetic that a column map may use, such as `exp(y)` or `inva * netcap`."""

import ast
import operator
import re
from collections.abc import Callable, Collection
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from firmvol.data.formats.cells import column_key
from firmvol.errors import InputError

_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "exp": np.exp,
    "log": np.log,
    "abs": np.abs,
    "first": lambda *choices: reduce(lambda a, b: np.where(np.isnan(a), b, a), choices),
}


class Formula:
    """A column's name, or arithmetic on columns. Names with spaces go between backticks."""

    def __init__(self, text: str | float, available: Collection[str]) -> None:
        self.text = str(text)
        self.columns: list[str] = []
        self._available = available
        self._quoted = re.findall("`([^`]*)`", self.text)
        if self._column(self.text) in available:
            self._quoted, source = [self.text], "_0"
        else:
            places = iter(range(len(self._quoted)))
            source = re.sub("`[^`]*`", lambda _: f"_{next(places)}", self.text)
        try:
            self._tree = ast.parse(source.strip(), mode="eval").body
        except (SyntaxError, ValueError, RecursionError):
            self._quoted, self._tree = [self.text], ast.Name("_0")  # reported as a missing column
        self._value(self._tree, self._note)

    @property
    def is_column(self) -> bool:
        return isinstance(self._tree, ast.Name)

    @property
    def is_unscaled(self) -> bool:
        """Whether it has no number, ratio, power or logarithm in it."""
        return not any(
            isinstance(node, ast.Constant | ast.Div | ast.Pow)
            or getattr(node, "id", "") in ("exp", "log")
            for node in ast.walk(self._tree)
        )

    @property
    def lacking(self) -> list[str]:
        return [name for name in self.columns if name not in self._available]

    def evaluate(self, numbers: Callable[[str], pd.Series], index: pd.Index) -> pd.Series:
        """A result that is not finite, such as a ratio to zero, is missing."""
        values = self._value(self._tree, lambda name: numbers(name).to_numpy())
        return pd.Series(np.where(np.isfinite(values), values, np.nan).astype(float)[()], index)

    def _column(self, name: str) -> str:
        return name if name in self._available else column_key(name)

    def _note(self, name: str) -> np.ndarray:
        if name not in self.columns:
            self.columns.append(name)
        return np.ones(1)

    @np.errstate(all="ignore")
    def _value(self, node: ast.expr, column: Callable[[str], np.ndarray]) -> Any:
        match node:
            case ast.Name(name):
                quoted = {f"_{place}": text for place, text in enumerate(self._quoted)}
                return column(self._column(quoted.get(name, name)))
            case ast.Constant(int() | float() as number):
                return np.float64(number)
            case ast.UnaryOp(ast.USub(), operand):
                return -self._value(operand, column)
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](self._value(left, column), self._value(right, column))
            case ast.Call(ast.Name(name), [_, *more] as given, []) if name in _FUNCTIONS:
                if name == "first" or not more:
                    return _FUNCTIONS[name](*(self._value(part, column) for part in given))
        raise InputError(
            f"Cannot read the formula {self.text!r}. Use column names, numbers, + - * / **, and "
            f"{', '.join(_FUNCTIONS)}; put a name with spaces or signs between backticks."
        )
