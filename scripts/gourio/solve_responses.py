"""The impulse responses of figure 5, and the examples of section 2.1."""

import math

from firmvol.models.gourio import LITERAL, Parameters, TimeToBuild, impulse_responses
from firmvol.reporting.findings import Findings
from firmvol.workflow.job import job
from firmvol.workflow.store import save_frame

DATE, LONG_RUN = 5, 300
VARIANCE = 0.1  # of log z in the examples; no sign or ratio below depends on it


def read_responses(p):
    paths = impulse_responses(p, LONG_RUN, date=0)
    permanent, transitory, cost, iid = (paths.loc[name] for name in paths.index.unique("shock"))
    return {
        "permanent_invests_more": permanent.investment[0] / transitory.investment[0],
        "permanent_lasts": permanent.capital.iloc[-1],
        "transitory_reverts": round(abs(transitory.capital.iloc[-1]) / transitory.capital.max(), 6),
        "iid_moves_only_profit": iid[["capital", "investment", "q"]].abs().max().max(),
        "cost_shock_spares_profit": cost.profit[0],
        "cost_shock_profit_rate": cost.profit_rate[1] / cost.capital[1],
    }


def read_examples(fixed):
    iid, persistent = (
        TimeToBuild(rho, math.sqrt(VARIANCE * (1 - rho**2)), **fixed) for rho in (0.0, 0.8)
    )
    printed_gain = persistent.rho**2 * VARIANCE / (2 * (1 - iid.alpha))
    return {
        "investment_rises": persistent.investment_response - iid.investment_response,
        "output_rises": persistent.log_output - iid.log_output,
        "tfp_rises": persistent.log_tfp - iid.log_tfp,
        "tfp_slope": (persistent.log_tfp - iid.log_tfp) / printed_gain,
        "irreversibility_iid": iid.disinvesting_share,
        "irreversibility_persistent": persistent.disinvesting_share,
    }


with job(snakemake):
    fixed, settings = snakemake.params.fixed, snakemake.params.responses
    p = Parameters(eta=1 / settings["psi"], rho=settings["rho"], reading=LITERAL, **fixed)
    save_frame(impulse_responses(p, settings["years"], DATE), snakemake.output.responses)
    found = Findings()
    found.add_all("gourio.figure_5", read_responses(p))
    found.add_all("gourio.examples", read_examples(fixed))
    found.save(snakemake.output.findings)
