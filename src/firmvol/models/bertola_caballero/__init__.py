"""Bertola and Caballero (1994): irreversible investment and its aggregate. A period is a year."""

from firmvol.models.bertola_caballero.aggregation import aggregate_investment, matching_sigma
from firmvol.models.bertola_caballero.rule import Parameters, Rule, investment_rule

__all__ = ["Parameters", "Rule", "aggregate_investment", "investment_rule", "matching_sigma"]
