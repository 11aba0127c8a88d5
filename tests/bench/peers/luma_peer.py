"""The usual script: paho-mqtt feeds luma's sevensegment on a MAX7219. Takes PORT and TOPIC."""

import socket
import sys

import paho.mqtt.client as mqtt
from luma.core.interface.serial import noop, spi
from luma.core.virtual import sevensegment
from luma.led_matrix.device import max7219

display = sevensegment(max7219(spi(port=0, device=0, gpio=noop())))


def show(_client, _data, message):
    display.text = message.payload.decode()


versions = getattr(mqtt, "CallbackAPIVersion", None)  # paho 2 asks for one
client = mqtt.Client(versions.VERSION2) if versions else mqtt.Client()
client.on_message = show
client.connect("127.0.0.1", int(sys.argv[1]), keepalive=30)
client.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
client.subscribe(sys.argv[2])
client.loop_forever()
