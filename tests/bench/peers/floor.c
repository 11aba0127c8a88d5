/*
 * The floor: the least that any program must do. It writes one SPI word for each message. As the
 * relay, it leaves that to a second thread, which it wakes as segmentd does.
 */
#include <err.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <mosquitto.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sysexits.h>

#define KEEPALIVE 30
#define FIRST_DIGIT 0x01

static int spi;
static int bell = -1; /* of the relay's thread */
static _Atomic uint8_t newest;

static void write_newest(void)
{
	uint8_t word[] = { FIRST_DIGIT, newest };
	struct spi_ioc_transfer transfer = {
		.tx_buf = (uintptr_t)word,
		.len = sizeof(word),
		.speed_hz = 1000000,
	};

	if (ioctl(spi, SPI_IOC_MESSAGE(1), &transfer) < 0)
		err(EX_IOERR, "cannot send");
}

static void on_message(struct mosquitto *client, void *data,
		       const struct mosquitto_message *message)
{
	const uint8_t *payload = message->payload;

	newest = payload ? payload[message->payloadlen - 1] : 0;
	if (bell >= 0)
		eventfd_write(bell, 1);
	else
		write_newest();
}

static void *relay(void *unused)
{
	struct epoll_event event = { .events = EPOLLIN | EPOLLET };
	int epoll = epoll_create1(0);

	if (epoll_ctl(epoll, EPOLL_CTL_ADD, bell, &event) < 0)
		err(EX_OSERR, "cannot wait");
	while (epoll_wait(epoll, &event, 1, -1) > 0)
		write_newest();
	return NULL;
}

static void start_relay(void)
{
	pthread_t thread;

	bell = eventfd(0, 0);
	if (pthread_create(&thread, NULL, relay, NULL) != 0)
		errx(EX_OSERR, "cannot start a thread");
}

int main(int argc, char **argv)
{
	if (argc == 4 && strcmp(argv[3], "relay") == 0)
		start_relay();
	else if (argc != 3)
		errx(EX_USAGE, "usage: floor PORT TOPIC [relay]");
	spi = open("/dev/spidev0.0", O_RDWR | O_CLOEXEC);
	if (spi < 0)
		err(EX_IOERR, "cannot open the bus");
	mosquitto_lib_init();

	struct mosquitto *client = mosquitto_new(NULL, true, NULL);

	mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
	mosquitto_message_callback_set(client, on_message);
	if (mosquitto_connect(client, "127.0.0.1", (int)strtol(argv[1], NULL, 10), KEEPALIVE) ||
	    mosquitto_subscribe(client, NULL, argv[2], 0))
		errx(EX_UNAVAILABLE, "cannot subscribe");
	return mosquitto_loop_forever(client, KEEPALIVE * 1000, 1);
}
