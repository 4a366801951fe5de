"""How well one road layer agrees with another."""
