"""The fixtures. Each checks, as it is torn down, that nothing went wrong behind the test's back."""

import tempfile
from pathlib import Path

import pytest

pytest.register_assert_rewrite("rig")

from rig import Board, Broker, Launcher  # noqa: E402


@pytest.fixture
def workdir():
    """A private directory whose path, unlike tmp_path's, is short enough for a Unix socket."""
    with tempfile.TemporaryDirectory(prefix="segmentd-", dir="/tmp") as path:
        yield Path(path)


@pytest.fixture
def board(workdir):
    """An emulated Raspberry Pi with no chips yet. A violation fails the test."""
    with Board(workdir / "board") as emulated:
        yield emulated


@pytest.fixture
def broker(workdir):
    """A running private Mosquitto."""
    with Broker(workdir / "broker") as mosquitto:
        mosquitto.start()
        yield mosquitto


@pytest.fixture
def segmentd(request, workdir, board):
    """Call it to start a daemon. An unclean exit or an undeclared warning fails the test."""
    if "broker" in request.fixturenames:
        request.getfixturevalue("broker")  # set up first, so that it outlives the daemons
    with Launcher(workdir, board) as launcher:
        yield launcher
