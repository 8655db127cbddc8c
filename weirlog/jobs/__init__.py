"""Background work. The job's row is the truth; a queue only wakes a worker."""
