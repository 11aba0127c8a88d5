"""The fixtures of the end-to-end tests."""

from e2e.conftest import board, broker, segmentd, workdir

__all__ = ["board", "broker", "segmentd", "workdir"]
