"""What every model's `simulate_accounts` shares."""

from firmvol.numerics.checks import require_number
from firmvol.numerics.memory import require_memory

FIRST_YEAR = 2001
BYTES_A_ROW = 300


def require_panel(firms: int, years: int, seed: int) -> None:
    """Raise unless a panel of this size can be drawn from this seed, and fits in memory."""
    require_number("firms", firms, at_least=1, whole=True)
    require_number("years", years, at_least=1, whole=True)
    require_number("seed", seed, at_least=0, whole=True)
    require_memory(BYTES_A_ROW * firms * years, "The simulated panel", "Use fewer firms or years.")
