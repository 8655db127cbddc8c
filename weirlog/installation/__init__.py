"""One copy of Weirlog on one machine: its data folder, start-up, serving, camp network and backups."""
