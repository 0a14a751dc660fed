"""Keep text as text in LaTeX and in a spreadsheet, and print numbers one way."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any

NOT_BUILT = "Not built. "
"""Opens the note of an exhibit that the data could not give; `firmvol run` lists those."""
QUICK = "quick"
"""Stands for all the settings of that preset, in a list of changed ones."""

_PLAIN_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+|inf)([eE][-+]?\d+)?%?")
_LATEX = {
    **{char: "\\" + char for char in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": "$<$", ">": "$>$", "|": "$|$", "[": "{[}", "]": "{]}", "*": "{*}", '"': "''"},
    **{
        "−": "$-$",
        "–": "--",
        "—": "---",
        "‘": "`",
        "’": "'",
        "“": "``",
        "”": "''",
        "…": r"\dots{}",
    },
    **{"×": r"$\times$", "±": r"$\pm$", "≤": r"$\le$", "≥": r"$\ge$", "≈": r"$\approx$"},
    **{"→": r"$\to$", "∞": r"$\infty$", "·": r"$\cdot$", "√": r"$\surd$", "′": "$'$"},
    **{"²": "$^2$", "³": "$^3$", "†": r"\dag{}", "ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}"},
    **{"€": r"\texteuro{}", "£": r"\pounds{}", "¥": r"\textyen{}", "¢": r"\textcent{}"},
    **{"°": r"$^\circ$", "§": r"\S{}", "½": "1/2", "≠": r"$\ne$", "∂": r"$\partial$"},
    **{"⁻": "$^-$", "⁺": "$^+$", "¹": "$^1$", "₊": "$_+$", "₋": "$_-$"},
    **{char: f"$_{digit}$" for digit, char in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
SYMBOL = re.compile(
    rf"(?<![A-Za-z\d_./])([A-Za-z{_GREEK}])_([A-Za-z\d{_GREEK}]{{1,4}})(?![A-Za-z\d_])"
)
"""One letter with a short subscript, such as σ_p; a setting's name has more letters."""
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "="}
_ACCENTS |= {"\u0307": ".", "\u0308": '"', "\u030a": "r", "\u030c": "v", "\u0327": "c"}


def spreadsheet_safe(cell: Any) -> Any:
    """Quote text that a spreadsheet would run as a formula."""
    if not isinstance(cell, str) or _PLAIN_NUMBER.fullmatch(cell):
        return cell
    return "'" + cell if cell.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def latex(text: str) -> str:
    """`text` as LaTeX that any engine compiles; a character it cannot set shows as its code."""
    pieces = SYMBOL.split(" ".join(text.split()))
    symbols = [_latex_symbol(*pair) for pair in zip(pieces[1::3], pieces[2::3], strict=True)]
    words = map(_latex_words, pieces[::3])
    return "".join(plain + symbol for plain, symbol in zip(words, [*symbols, ""], strict=True))


def _latex_symbol(letter: str, subscript: str) -> str:
    base, *below = (_latex_character(char).strip("$") for char in letter + subscript)
    is_word = len(below) > 1 and subscript.isascii()
    return f"${base}_{{\\mathrm{{{subscript}}}}}$" if is_word else f"${base}_{{{' '.join(below)}}}$"


def _latex_words(text: str) -> str:
    pieces: list[str] = []
    for whole in text:
        for char in whole if whole in _LATEX else unicodedata.normalize("NFD", whole):
            if char in _ACCENTS and pieces:
                pieces[-1] = _accented(pieces[-1], char)
            else:
                pieces.append(_latex_character(char))
    return "".join(pieces)


def _accented(letter: str, accent: str) -> str:
    in_mathematics = {"^": "hat", "=": "bar", "~": "tilde", ".": "dot"}.get(_ACCENTS[accent])
    if in_mathematics and letter.startswith("$"):
        return f"$\\{in_mathematics}{{{letter.strip('$')}}}$"
    return f"\\{_ACCENTS[accent]}{{{letter}}}"


def _latex_character(char: str) -> str:
    if char in _LATEX:
        return _LATEX[char]
    if char in _GREEK:
        name = unicodedata.name(char).split()[-1].replace("LAMDA", "LAMBDA")
        return f"$\\{name.capitalize() if char.isupper() else name.lower()}$"
    return char if char.isascii() and char.isprintable() else f"(U+{ord(char):04X})"


def show(cell: Any, digits: int = 3) -> str:
    """A table cell in print: `digits` significant digits, whole counts, and blanks for gaps."""
    if isinstance(cell, bool) or type(cell).__name__ == "bool":
        return "yes" if cell else "no"
    if isinstance(cell, Integral):
        return f"{cell:,}" if abs(int(cell)) >= 10_000 else str(cell)
    if not isinstance(cell, Real):
        return "" if cell is None or str(cell) in ("<NA>", "NaT") else str(cell)
    number = float(cell)
    if math.isnan(number):
        return ""
    if number == 0 or math.isinf(number):
        return {0: "0", math.inf: "∞", -math.inf: "−∞"}[number]
    if abs(number) < 1e-4:
        return f"{number:.1e}".replace("-", "−")
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(float(f"{number:.{digits}g}")))))
    return f"{number:{',' if abs(number) >= 10_000 else ''}.{decimals}f}".replace("-", "−")


def show_cell(cell: str, digits: int = 3) -> str:
    """A number of the scorecard in print."""
    return show(float(cell), digits) if cell else "n/a"


def show_range(row: Mapping[str, str]) -> str:
    """A scorecard row's range, with enough digits to tell its ends apart; empty if it has none."""
    for digits in (2, 3, 4):
        low, high = (show_cell(row[end], digits) for end in ("low", "high"))
        if low != high:
            return f"{low} to {high}"
    return ""


def show_published(published: str) -> str:
    """A published number, bound or range in print."""
    text = re.sub(r"\[(\S+),\s*(\S+)\]", r"\1 to \2", published)
    return text.replace("-", "−").replace("<=", "≤").replace(">=", "≥")


def made_with(changed: Iterable[str]) -> str:
    """What an exhibit says on its face; empty at the default settings."""
    changed = list(changed)
    named = [words for words in changed if words != QUICK]
    more = f" and {len(named) - 4} more" if len(named) > 4 else ""
    parts = ["Made with the preset quick, on coarse grids and few draws."] * (QUICK in changed)
    parts += [f"Changed settings: {'; '.join(named[:4])}{more}."] * bool(named)
    return " ".join(parts)
