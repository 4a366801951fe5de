"""Image windows, their features, and the model of what a road looks like."""
