"""The benchmarks of `./run bench`. docs/performance.md has their method."""
