"""Projects and what is set up before a season: members, sites, code lists, tag lots and goals."""
