"""What the server does for the tablet app: serve its files, take its queue as a file, and print its forms."""
