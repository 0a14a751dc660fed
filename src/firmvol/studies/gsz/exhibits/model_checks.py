"""Tables that set the model's results by one method beside those by others, and the paper's."""

import math
from collections.abc import Mapping

import pandas as pd

from firmvol.reporting.exhibits import Caption
from firmvol.reporting.tables import Table, formatted, with_decimals
from firmvol.studies.gsz import model_agreement as methods
from firmvol.studies.gsz.exhibits import model_labels as labels
from firmvol.studies.gsz.model_moments import EXACT, PANEL, cell_id

ROUTE = "This shows a route to the printed numbers, not what the authors did."
RESPONSE_METHODS = {
    methods.PRINTED: "Paper's rules",
    methods.KRUSELL_SMITH: "Krusell-Smith",
    methods.AT_REST: "The same, from rest",
    methods.RICHER: "Richer rules",
    methods.SEQUENCE: "Sequence space",
    methods.FORESIGHT: "No aggregate risk",
}
GAPS = {f"gap: {methods.KRUSELL_SMITH}": "Gap, %", f"gap: {methods.RICHER}": "Richer gap, %"}
STATISTICS = {
    "investment_impact": "Investment on impact, %",
    "investment_first_year": "Investment in the first year, %",
    "capital_extreme": "Peak or trough of capital, %",
    "spread_impact_bp": "Spread on impact, bp",
}
SLOPES = {
    "published": "Published",
    "slope": "Ours",
    "std_error": "Standard error",
    "renegotiated": "Debt after default",
    "panel": "And sampled firms",
}


def agreement_table(paths: pd.DataFrame, failure: str = "") -> Table:
    """`failure` says why the richer rules have no solution, if they have none."""
    found = methods.agreement(paths)
    order = [(shock, name) for shock in labels.SHOCKS for name in STATISTICS]
    found = found.loc[[row for row in order if row in found.index]]
    found = found.rename(index=labels.SHOCKS | STATISTICS).rename_axis(
        index=["Shock", "Response"], columns=None
    )
    values, gaps = labels.select(found, RESPONSE_METHODS), 100 * labels.select(found, GAPS)
    best = gaps.min(axis=1).dropna()
    agree = (best <= 100 * methods.AGREEMENT).map({True: "yes", False: "no"}).rename("Agree")
    note = (
        "With financial frictions. The paper's rules are those printed in its Table B-2, iterated. "
        "Richer rules add last quarter's σ and are fitted with σ the only shock. The sequence "
        "space uses no rule, and the gaps are those of Krusell-Smith and richer rules from it. "
        f"The methods agree if either gap is within {methods.AGREEMENT:.0%}. Gaps of any size are "
        "in the scorecard's ranges."
    )
    note += f" The richer rules have no solution: {failure}" if failure else ""
    shown = with_decimals(values, 2).join(gaps.map(formatted, spec=".1f")).join(agree).fillna("")
    caption = Caption("Do the solution methods agree?", note=note)
    return Table(values.join(gaps).join(agree), caption, shown)


def panel_tables(
    moments: pd.DataFrame, published: Mapping[str, str], firms: int
) -> dict[str, Table]:
    """`moments` has the tables of `model_moments.by_method` side by side."""
    names = {
        "published": "Published",
        PANEL: f"{firms:,} firms",
        EXACT: "Exact distribution",
        methods.SEQUENCE: "Sequence space",
        methods.RICHER: "Richer rules",
    }
    cycles = _beside_published(moments, "cycles", published, names)
    margins = _beside_published(moments, "margins", published, names).rename(columns=labels.MARGINS)
    sampled = (
        "The paper simulates a finite panel, whose draws of productivity move the aggregates by "
        "themselves. The exact distribution has no such noise, and is blank where the shock moves "
        f"nothing. The last two methods are those of model_agreement. {ROUTE}"
    )
    alone = "The row without a shock is that noise alone."
    captions = {
        "cycles": Caption(
            "Table 4 on a sampled panel, and from noise alone", note=f"{sampled} {alone}"
        ),
        "margins": Caption("Table 5 on a sampled panel", note=sampled),
    }
    return {
        "panel_cycles": Table(cycles, captions["cycles"], with_decimals(cycles, 2)),
        "panel_margins": Table(margins, captions["margins"], with_decimals(margins, 2)),
    }


def _beside_published(
    moments: pd.DataFrame, table: str, published: Mapping[str, str], names: dict[str, str]
) -> pd.DataFrame:
    ours = moments.xs(table, axis=1, level="table").rename_axis(columns=None)
    for shock, economy in ours.index.droplevel("method").unique():
        claims = (cell_id(table, f"{shock}_{economy}", moment) for moment in ours.columns)
        printed = [float(published.get(claim, math.nan)) for claim in claims]
        row = pd.MultiIndex.from_tuples([(shock, economy, "published")])
        ours = pd.concat([ours, pd.DataFrame([printed], row, ours.columns)])
    titles = labels.SHOCKS | {"none": "No shock"}
    order = pd.MultiIndex.from_product([list(titles), list(labels.ECONOMIES), list(names)])
    rows = ours.reindex(order).dropna(how="all").rename(index=titles | labels.ECONOMIES | names)
    return rows.rename_axis(["Shock", "Economy", "Method"])


def slopes_table(slopes: pd.DataFrame, published: Mapping[str, str]) -> Table:
    printed = [float(published["gsz.table_b2.{}_{}_on_{}".format(*row)]) for row in slopes.index]
    table = labels.select(slopes.assign(published=printed), SLOPES).rename(index=labels.ECONOMIES)
    table = table.rename(index=labels.RULES, level="rule").rename(
        index=labels.RULE_COLUMNS, level="state"
    )
    table = table.rename_axis(["Economy", "Rule for", "Slope on"])
    note = (
        "Our agents forecast from the face value of debt, and our firms are an exact distribution. "
        "The last two columns keep their beliefs and run the regression as the paper does: first "
        "on debt after renegotiation, then also on a sampled panel, whose noise moves capital and "
        f"debt apart from the shocks. The standard errors are a block jackknife's. {ROUTE}"
    )
    return Table(
        table, Caption("Table B-2 estimated the paper's way", note=note), with_decimals(table, 4)
    )
