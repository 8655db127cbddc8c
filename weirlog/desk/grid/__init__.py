"""A sheet's lines as a grid, for typing from paper. Its other half is `static/site/desk/`."""
