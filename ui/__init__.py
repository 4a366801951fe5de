"""Panels and messages."""
