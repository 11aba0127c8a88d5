# The tests in Debian 13, which has libgpiod 2, as an ordinary user. Further arguments go to pytest.
source scripts/roots.sh

need_builder_root trixie trixie
packages_in_root trixie need_test_packages
as_builder trixie ./run test "$@" || exit

# Nothing else runs the code for libgpiod 2, so it must not be left out unnoticed.
as_builder trixie nm --undefined-only build/test/daemon/segmentd |
	grep gpiod_chip_request_lines >/dev/null || die "the daemon was not built for libgpiod 2"
