"""The review queue, reviewed days and the lock."""
