"""Spawner surveys: peak counts, area under the curve, indices, expansion factors and observer bias."""
