/* The floor: the least that any program must do. It writes one SPI word for each message. */
#include <err.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <mosquitto.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sysexits.h>

#define KEEPALIVE 30
#define FIRST_DIGIT 0x01

static void on_message(struct mosquitto *client, void *data,
		       const struct mosquitto_message *message)
{
	const int *spi = data;
	const uint8_t *payload = message->payload;
	uint8_t word[] = { FIRST_DIGIT, payload ? payload[message->payloadlen - 1] : 0 };
	struct spi_ioc_transfer transfer = {
		.tx_buf = (uintptr_t)word,
		.len = sizeof(word),
		.speed_hz = 1000000,
	};

	if (ioctl(*spi, SPI_IOC_MESSAGE(1), &transfer) < 0)
		err(EX_IOERR, "cannot send");
}

int main(int argc, char **argv)
{
	if (argc != 3)
		errx(EX_USAGE, "usage: floor PORT TOPIC");

	int spi = open("/dev/spidev0.0", O_RDWR | O_CLOEXEC);

	if (spi < 0)
		err(EX_IOERR, "cannot open the bus");
	mosquitto_lib_init();

	struct mosquitto *client = mosquitto_new(NULL, true, &spi);

	mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
	mosquitto_message_callback_set(client, on_message);
	if (mosquitto_connect(client, "127.0.0.1", (int)strtol(argv[1], NULL, 10), KEEPALIVE) ||
	    mosquitto_subscribe(client, NULL, argv[2], 0))
		errx(EX_UNAVAILABLE, "cannot subscribe");
	return mosquitto_loop_forever(client, KEEPALIVE * 1000, 1);
}
