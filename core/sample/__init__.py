"""A made-up district, to try everything on with no data of one's own."""
