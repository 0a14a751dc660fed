# The public series, and the accounts of US firms from their filings with the SEC; see docs/sec.md.
# Set `downloads.contact` to your name and e-mail address, or save the two archives in downloads/.
preset: [public]

inputs:
  annual: {source: download}
  quarterly: {source: download}
  # Simulated securities belong to no real firm.
  stocks: {source: none}
  bonds: {source: none}

# Small firms began to file in XBRL in 2011.
liu:
  firms: {first: 2011, last: null}
gourio:
  samples:
    balanced: [2012, 2024]
    unbalanced: [2011, 2025]
  over_time: {half_window: 2}  # the paper's five years on each side would leave few
gsz_firms:
  last: null
  profit_shocks: {first: 2011Q1}
  targets: {leverage_first: 2011Q1, payout_first: 2011Q1}
li_weinberg:
  panel: {first: 2011Q1}
