"""From a file to each estimator of `weirlog estimate`."""
