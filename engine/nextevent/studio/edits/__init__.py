"""Changes to a model's text that leave its other lines as they are."""
