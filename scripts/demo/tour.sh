# The demo without a terminal: runs commands as a user would type them, and checks what each did.

PANEL_LINES=7

# type_in TITLE COMMAND_LINE
type_in() {
	printf '\n# %s\n$ %s\n' "$1" "$2"
	bash -o pipefail -c "$2" || give_up "that command failed"
}

panel_has() {
	[[ $(segmentctl --json get "$1") == *"$2"[,\}]* ]]
}

# expect PANEL JSON_MEMBER
expect() {
	wait_until "$2 on panel $1" panel_has "$1" "$2"
}

# One frame: watch ends when its reader does, by SIGPIPE if it is writing just then.
draw() {
	segmentctl watch "$1" | head -n "$PANEL_LINES" || (($? == 128 + $(kill -l PIPE)))
}

echo "segmentd is running on simulated chips. In a terminal, this demo draws them live."
echo "While it runs, the live page is at $(page_address)"

type_in "Text over MQTT, across a MAX6951 on SPI and a MAX6959 on I2C" \
	"$(publish_line panel/main/text/set 3.1415927)"
expect main '"segments":[207,6,102,6,109,111,91,7]'
draw main

type_in "Text over the socket, on 16 segments and two chained MAX6957s" \
	"$(socat_line '{"cmd":"set","panel":"word","text":"X+X"}')"
expect word '"segments":[46080,19200,46080]'
draw word

type_in "A colon" "$(socat_line '{"cmd":"set","panel":"time","text":"23:59"}')"
expect time '"segments":[91,79,109,111]'
draw time

type_in "Dim a panel" "$(publish_line panel/main/brightness/set 20)"
expect main '"brightness":20'
draw main

type_in "Blink another" "$(publish_line panel/time/blink/set fast)"
expect time '"blink":"fast"'

type_in "Press a key" "$(socat_line '{"cmd":"simulate","key":"up","pressed":true}')"
wait_until "the key press to reach the broker" is_retained key/up/state ON
echo "The broker now has: segmentd/demo/key/up/state ON"

printf '\nEvery step took effect.\n'
