"""Reading each section of a model into its typed form."""
