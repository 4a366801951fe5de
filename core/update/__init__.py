"""Bringing a road network up to date from tracks, imagery and terrain."""
