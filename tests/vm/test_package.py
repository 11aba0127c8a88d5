"""Installing and removing the package."""

import re

from board import CONFIG, SOCKET, STATE, two_chips


def test_freshly_installed_it_runs_and_says_what_to_do_next(system):
    system.run("dpkg --purge segmentd; modprobe --remove i2c-stub")
    system.plug_in()
    assert system.run("stat -c %a /dev/i2c-0") == "600"

    system.run("dpkg --install /root/segmentd.deb")

    assert system.unit("ActiveState") == "active"
    assert system.unit("UnitFileState") == "enabled"
    assert f"No chips yet: describe yours in {CONFIG}" in system.unit("StatusText")
    system.wait_logged(f"no chips yet: describe yours in {CONFIG}")
    assert system.ask("status")["chips"] == {}

    system.configure(two_chips())
    system.run("segmentctl reload; segmentctl text main 2468")
    system.wait_digits("2468")


def test_the_exposure_is_low(unplugged):
    report = unplugged.run("systemd-analyze security segmentd.service")

    assert float(re.search(r"exposure level for segmentd.service: ([\d.]+)", report)[1]) <= 2.5


def test_installing_again_keeps_the_config_and_the_display(board):
    board.start(two_chips())
    board.run("segmentctl text main 1357")
    before = board.unit("MainPID")

    board.run("dpkg --install /root/segmentd.deb")

    assert board.unit("MainPID") not in ("0", before)
    board.wait_digits("1357")


def test_purging_leaves_nothing_running(board):
    board.start(two_chips())
    board.run("segmentctl text main 1234")
    process = board.unit("MainPID")

    board.run("dpkg --purge segmentd")

    assert board.run("systemctl list-units --no-legend --state=active 'segmentd*'") == ""
    leftovers = f"/proc/{process} {CONFIG} {STATE} {SOCKET}"
    assert board.run(f"for path in {leftovers}; do [ ! -e $path ] || echo $path; done") == ""
