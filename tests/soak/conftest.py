"""The rig's fixtures."""

import pytest

pytest.register_assert_rewrite("rig", "chance", "crowd")
pytest_plugins = ["rig.fixtures"]
