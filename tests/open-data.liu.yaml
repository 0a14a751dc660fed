# A short real panel, 1982-89. Pass after open-data.data.yaml, which defines the input.
liu:
  firms: {input: blundell_bond}
