"""Finding road axes in an image with no operator."""
