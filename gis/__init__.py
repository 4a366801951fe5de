"""Rasters, layers and coordinate systems, converted to and from the types of `core`."""
