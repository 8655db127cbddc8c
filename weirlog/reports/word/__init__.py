"""Word documents in the style of ADF&G's Fishery Data Series."""
