"""Files made from a season: on the export page, in the API and for `weirlog export`."""
