"""From a model file to the scenarios of a study."""
