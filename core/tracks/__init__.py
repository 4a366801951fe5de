"""From GPS fixes to a road network."""
