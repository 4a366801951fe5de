"""Moving a road network onto better evidence of where its roads are."""
