# The public series, and your own WRDS extracts in data/ inside the build's folder.
# docs/wrds.md has the query behind each file. For other names or places set `path` in a config of
# your own; for an extract that you lack, set `source: simulated`.
preset: [public]

inputs:
  annual:
    source: file
    path: data/funda.csv.gz
    links_path: data/ccmxpf_lnkhist.csv.gz
  quarterly:
    source: file
    path: data/fundq.csv.gz
  stocks:
    source: file
    path: data/dsf.csv.gz
    links_path: data/ccmxpf_lnkhist.csv.gz
  bonds:
    source: file
    path: data/bondret.csv.gz
    bond_links_path: data/bondcrsp_link.csv.gz
    links_path: data/ccmxpf_lnkhist.csv.gz
