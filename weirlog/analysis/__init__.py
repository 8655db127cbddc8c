"""From records to estimates: saved analyses and their runs."""
