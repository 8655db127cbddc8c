"""How often each method's 95% interval holds the true run, in simulated seasons."""
