"""From a file in its publisher's layout, or with a column map, to an input table."""
