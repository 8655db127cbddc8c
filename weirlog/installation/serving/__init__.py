"""The web server's processes, and what stands between them and a page: limits, logs and health."""
