"""From the rows that were read to a project's records: plan first, then write the plan in one transaction."""
