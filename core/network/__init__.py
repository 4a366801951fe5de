"""Many lines at once: measuring along them, searching them, and how they connect."""
