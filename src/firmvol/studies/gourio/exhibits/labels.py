"""Names for print, in the paper's order."""

from firmvol.provenance import Source

PRINTED_MOMENTS = Source("published", "Gourio's table 2, from Compustat")
NO_ERRORS = "Standard errors need the firm panel, since table 2 prints none."

SYMBOLS = {
    "eta": "η",
    "sigma_p": "σ_p",
    "sigma_t": "σ_t",
    "rho": "ρ",
    "sigma_m": "σ_m",
    "sigma_ac": "σ_ac",
}
VARIANT_NAMES = {"A": "A: permanent shocks", "B": "B: AR(1) shocks", "C": "C: both"}
MOMENT_NAMES = {
    "investment": "S.d. of I/K",
    "profit": "S.d. of π/K",
    "investment_profit": "Correlation of I/K and π/K",
    **{f"investment_{lag}": f"Autocorrelation of I/K, lag {lag}" for lag in (1, 2, 3)},
    **{f"profit_{lag}": f"Autocorrelation of π/K, lag {lag}" for lag in (1, 2, 3)},
    "growth_profit": "Correlation of π/K and later growth",
}
CALIBRATION = {
    "alpha": ("α", "Share of capital"),
    "nu": ("ν", "Share of labour"),
    "rho": ("ρ", "Persistence of z_t"),
    "sigma_t": ("σ_t", "S.d. of the transitory innovation"),
    "sigma_p": ("σ_p", "S.d. of the permanent innovation"),
    "sigma_m": ("σ_m", "S.d. of the iid shock"),
    "psi": ("ψ", "Adjustment cost"),
    "beta": ("β", "Discount factor"),
    "entry_cost": ("c_in", "Entry cost"),
    "delta": ("δ", "Depreciation rate"),
    "exit_rate": ("χ", "Exit rate"),
}
