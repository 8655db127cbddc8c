"""Scale ageing by card."""
