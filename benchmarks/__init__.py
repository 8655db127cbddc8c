"""Speed and memory figures. Run one with `python -m benchmarks.NAME`."""
