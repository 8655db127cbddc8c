"""A camp laptop that serves its own network: HTTPS from an authority of its own, and the way in."""
