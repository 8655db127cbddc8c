"""A whole installation in one file that any database, and any later release, can load.

The file is a zip. `manifest.json` lists the migrations that its rows belong to, and each table is a
file of JSON lines. A restore builds that schema, loads the rows, and migrates onwards.
"""
