# Your settings for firmvol. Only what differs from the defaults needs to be here, and paths are
# relative to this file. As it stands, it builds everything offline on simulated firms.
#
#   firmvol check    shows what is read, and which exhibits will be built
#   firmvol run      builds results/report.html
#
# `firmvol init DIR --data FILE` writes a config that is already fitted to a file of firms.

# [public] downloads the real macro series, daily factors and yield curve. [wrds] also reads all four
# extracts below, under those names. Add quick for coarse grids.
preset: []

# Uncomment `inputs:` and the extracts that you have; the others stay as the preset has them. Under
# [wrds], write `bonds: {source: none}` for one that you lack.
# CSV, TSV, Parquet, Stata, SAS and xlsx all work, as downloaded; docs/wrds.md has the queries.
# inputs:
#   annual:  # Compustat, comp.funda
#     source: file
#     path: data/funda.csv.gz
#     links_path: data/ccmxpf_lnkhist.csv.gz  # optional: marks the firms that are in CRSP
#   quarterly:  # Compustat, comp.fundq
#     source: file
#     path: data/fundq.csv.gz
#   stocks:  # CRSP daily, legacy or CIZ
#     source: file
#     path: data/dsf.csv.gz
#     links_path: data/ccmxpf_lnkhist.csv.gz
#   bonds:  # wrdsapps.bondret
#     source: file
#     path: data/bondret.csv.gz
#     bond_links_path: data/bondcrsp_link.csv.gz
#     links_path: data/ccmxpf_lnkhist.csv.gz

# Any other panel takes the place of `annual` or `quarterly` above, with a column map. Our names are
# on the left; docs/data.md lists them. Beside `path`, for example:
#     columns: {firm: Company ID, year: Year, sales: Turnover, investment: machinery + buildings}
#     units: {money: thousands, people: ones}
#     credit: My statistical office

# Each study keeps to its paper's years, whatever your files hold. For a later sample, for example:
# liu:
#   firms: {last: null}
# gourio:
#   samples: {balanced: [2000, 2023], unbalanced: [1965, 2023]}
# gsz_firms:
#   last: null
# svar:
#   last: null

# Macro series can be files too. Outside the US, give your own deflators, wage and recessions.
# recessions: [[2008-03, 2009-06], [2011Q3, 2013Q1]]
# macro:
#   gdp_deflator: {source: file, path: data/macro.csv, column: deflator}
#   investment_deflator: {source: file, path: data/macro.csv, column: deflator}
#   wage_index: {source: file, path: data/macro.csv, column: wage}
