"""The rig's fixtures, and those that only some files here share."""

import pytest

pytest.register_assert_rewrite("rig")
pytest_plugins = ["rig.fixtures"]
