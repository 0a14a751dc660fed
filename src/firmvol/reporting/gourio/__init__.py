"""Labels and layouts that Gourio's exhibits share."""
