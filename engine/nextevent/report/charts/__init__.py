"""Results as charts, drawn with Matplotlib."""
