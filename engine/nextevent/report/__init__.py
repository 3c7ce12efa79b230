"""Results to sentences, charts and pages."""
