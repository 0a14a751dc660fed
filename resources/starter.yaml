# Your settings for firmvol. Only what differs from the defaults needs to be here, and paths are
# relative to this file. As it stands, it builds everything offline on simulated firms.
#
#   firmvol check --configfile config.yaml    shows what is read, and what each filter drops
#   firmvol run --configfile config.yaml      builds results/report.html

# [public] downloads the real macro series, daily factors and yield curve. [wrds] also reads all four
# extracts below, under those names. Add quick for coarse grids.
preset: []

# Uncomment `inputs:` and the extracts that you have; the others stay as the preset has them. Under
# [wrds], write `bonds: {source: simulated}` for one that you lack.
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
#
#   # Any other panel works through a column map, as `annual` above or under a name of its own that
#   # a study's settings then pick. Our names are on the left; docs/data.md lists them.
#   my_panel:
#     kind: annual
#     source: file
#     path: data/firms.xlsx
#     columns:
#       firm: Company ID
#       year: Year
#       sales: Turnover
#       operating_income: EBITDA
#       investment: machinery + buildings
#       net_capital: Fixed assets
#       employees: Staff
#     units: {money: thousands, people: ones}
#     credit: My statistical office  # printed on every exhibit that uses it
#     date_order: dmy  # only if asked for; likewise decimal, sheet, header_row and encoding

# Each study keeps to its paper's years, whatever your files hold. For a later sample, for example:
# liu:
#   firms: {last: null}
# gourio:
#   samples: {balanced: [2000, 2023], unbalanced: [1965, 2023]}
# gsz_firms:
#   last: null
# svar:
#   last: null

# Macro series can be files too. Outside the US, give your own deflators and average wage.
# macro:
#   gdp_deflator: {source: file, path: data/macro.csv, column: deflator}
#   wage_index: {source: file, path: data/macro.csv, column: wage}
