"""Every example config lights the right LEDs, through the real bus code."""

import pytest

from rig import SOURCE, shapes, wait_equal


def digits(*ranges):
    return lambda view: view.digits(*ranges)


def ports(count, *ranges):
    return lambda view: view.cells(*ranges, count=count)


def six_chips(view):
    return (
        view.digits("a:D0-D4", "b:D0-D7")
        + view.cells("c:P4-P27", "d:P4-P27", count=6)
        + with_points("e")(view)
        + with_points("f")(view)
    )


def with_points(chip):
    def read(view):
        cells = view.digits(f"{chip}:D0-D3")
        return [cell + "." * (f"{chip}:S{n}" in view.lit()) for n, cell in enumerate(cells)]

    return read


SEVEN_SEGMENT = {
    "max6950": ("012.34", digits("a:D0-D4")),
    "max6951": ("89ABC.DEF", digits("a:D0-D7")),
    "max6956": ("4567", ports(4, "a:P4-P31")),
    "max6957": ("1.23.", ports(3, "a:P4-P27")),
    "max6958": ("21.5°", with_points("a")),
    "max6959": ("-0.79.", with_points("a")),
    "keypad": ("1234", with_points("a")),
    "eleven-digits": ("01234.56789A", digits("a:D0-D4", "b:D0-D5")),
    "seven-digits": ("1238.567", ports(7, "a:P4-P31", "b:P4-P31")),
    "six-chips": ("0.123456.789ABCD.EF012.3456.789A.", six_chips),
}


def test_every_example_is_tested():
    examples = {path.stem for path in (SOURCE / "config/examples").glob("*.json")}
    assert examples == {*SEVEN_SEGMENT, "sixteen-segment"}


@pytest.mark.parametrize("name", SEVEN_SEGMENT)
def test_text_from_socat_and_then_from_mosquitto_pub(segmentd, board, broker, name):
    text, read = SEVEN_SEGMENT[name]
    daemon = segmentd(f"examples/{name}.json", broker=broker)
    status = broker.observe("segmentd/+/status").next("#")

    assert daemon.socat(f'{{"cmd":"set","text":"{text}"}}') == [{"ok": True}]
    wait_equal(lambda: read(board.view()), shapes(text))
    assert len(board.view().lit()) == len("".join(shapes(text)))

    broker.publish(status.topic.replace("/status", "/panel/main/text/set"), "7")
    wait_equal(lambda: read(board.view()), shapes("7".ljust(len(shapes(text)))))

    daemon.stop()
    assert board.view().lit() == set()


def test_sixteen_segments_on_a_chain(segmentd, board):
    daemon = segmentd("examples/sixteen-segment.json")
    daemon.request("set", text="HX.°")
    board.wait_cells(
        ["u1:P4-P31", "u2:P4-P26"],
        ["b c e f g1 g2", "h j k m dp", "a1 a2 b f g1 g2"],
        kind="16seg",
    )


@pytest.mark.parametrize("adapter", ["smbus", "smbus-byte"])
def test_smbus_only_adapters(segmentd, board, adapter):
    board.node("/dev/i2c-1", adapter=adapter)
    text, read = SEVEN_SEGMENT["six-chips"]
    segmentd("examples/six-chips.json").request("set", text=text)
    wait_equal(lambda: read(board.view()), shapes(text))


def test_the_default_config_runs(segmentd):
    assert segmentd("segmentd.json").request("list")["panels"] == {}
