"""Each row takes a Lab, and yields Figures."""
