"""One record: its page, its history, and its entry and correction."""
