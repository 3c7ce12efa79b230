"""Running replications: jobs, workers, and what is kept of them."""
