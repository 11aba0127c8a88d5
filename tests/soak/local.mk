# Too long for `make check`: `./run soak` runs it.
EXTRA_DIST += tests/soak/conftest.py tests/soak/crowd.py tests/soak/plant.py \
	tests/soak/pytest.ini tests/soak/test_soak.py
