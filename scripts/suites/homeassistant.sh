# A real Home Assistant, Mosquitto and daemon. Further arguments go to pytest.
source scripts/roots.sh

# The last release that runs on Debian 13's Python. docs/home-assistant.md names it too.
HOME_ASSISTANT=2026.2.3

need_home_assistant() {
	local venv=/opt/homeassistant
	local installed=build/roots/homeassistant$venv/installed
	local constraints=$venv/lib/python3.13/site-packages/homeassistant/package_constraints.txt

	need_root homeassistant trixie \
		python3 python3-venv python3-dev gcc g++ ca-certificates tzdata libturbojpeg0
	[[ -f $installed && $(<"$installed") == "$HOME_ASSISTANT" ]] && return

	say "installing Home Assistant $HOME_ASSISTANT"
	# First alone, for its list of the versions that it was tested with. The other two packages
	# are what it would fetch at its first start, had it a network.
	pip_in_root homeassistant "$venv" --no-deps "homeassistant==$HOME_ASSISTANT"
	pip_in_root homeassistant "$venv" --constraint "$constraints" \
		"homeassistant==$HOME_ASSISTANT" home-assistant-frontend paho-mqtt
	as_root tee "$installed" <<<"$HOME_ASSISTANT" >/dev/null
}

need_test_packages iproute2
need_home_assistant
make_flavour test check TESTS= UNIT_TESTS=
say "testing with Home Assistant $(in_root homeassistant /opt/homeassistant/bin/hass --version)"

# In a network of their own, which has nothing but loopback.
as_root unshare --net sh -c 'ip link set lo up && exec "$@"' - \
	env SEGMENTD_BUILD="$PWD/build/test" HOME_ASSISTANT_ROOT="$PWD/build/roots/homeassistant" \
	PYTHONDONTWRITEBYTECODE=1 "$PYTHON" -m pytest tests/homeassistant "$@" || exit
