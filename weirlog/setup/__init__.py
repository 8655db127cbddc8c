"""Pages that set up projects, seasons and people."""
