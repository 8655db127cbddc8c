"""A season as a Frictionless data package, which another installation can merge into its own."""

from weirlog.archive.writing import write_archive as write_archive
