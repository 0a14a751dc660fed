"""Tables 4 to 6: simulations with one shock each, and macro series -> moments and findings."""

import pandas as pd

from firmvol.provenance import weakest
from firmvol.reporting.findings import Findings
from firmvol.studies.gsz import claims_model_moments as claims
from firmvol.studies.gsz.model_moments import SERIES, data_rows, model_tables, with_data_row
from firmvol.workflow.job import job
from firmvol.workflow.store import load_frame, load_macro, save_frame, source_of

CREDITED = {"cycles": ["Y", "I", "C", "H"], "spreads": ["Y", "I", "C", "S", "STD(S)"]}

with job(snakemake):
    tables = model_tables(pd.concat(map(load_frame, snakemake.input.histories)))
    macro = load_macro(snakemake.input, *SERIES.values())
    sources = {name: source_of(snakemake.input[name]) for name in macro}
    data = data_rows(macro)
    for name, symbols in CREDITED.items():
        source = weakest(*(sources[SERIES[symbol]] for symbol in symbols))
        save_frame(with_data_row(tables[name], data[name]), snakemake.output[name], source)
    save_frame(tables["margins"], snakemake.output.margins)

    found = Findings()
    claims.record_model(found, tables)
    claims.record_data(found, data, macro, sources)
    found.save(snakemake.output.findings)
