"""The macro series that the empirical part reads."""

CAPITAL_SERIES = ("equipment_investment", "equipment_stock", "equipment_deflator")
SERIES = (*CAPITAL_SERIES, "gnp", "gnp_deflator", "tax_rate", "tax_credit")
NEEDED = ("equipment_investment", "gnp")
"""Without these, figure 3 and its tables are not built. The others may be absent."""
