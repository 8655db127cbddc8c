"""The starts of the routes that belong to a project or to a season."""

PROJECT = "p/<slug:project>/"
SEASON = f"{PROJECT}<year:year>/"
