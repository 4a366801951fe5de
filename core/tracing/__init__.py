"""Interactive tracing: from a click to an optimised line up to the cursor."""
