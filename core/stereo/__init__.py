"""Tracing roads in object space, from raw frames and satellite images."""
