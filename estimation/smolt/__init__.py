"""Smolt abundance, from the efficiency of a trap or from returning adults."""
