/*
 * An emulated Raspberry Pi, for programs that use /dev/i2c-*, /dev/spidev* and /dev/gpiochip*.
 *
 * server/ holds the board and plays the kernel. preload/ goes into the program and forwards its
 * system calls, over one connection for each open node. This is what they say to each other.
 *
 * $EMULATED_BOARD names a directory with the server's socket, and a folder "dev" that has an empty
 * file for each node that is present.
 */
#pragma once

#include <stdint.h>

#define WIRE_DIRECTORY_VARIABLE "EMULATED_BOARD"
#define WIRE_SOCKET_NAME "socket"
#define WIRE_MAX_PAYLOAD (1U << 24)

enum wire_operation {
	WIRE_OPEN, /* the payload is the path */
	WIRE_CLOSE,
	WIRE_READ,
	WIRE_WRITE,
	WIRE_IOCTL,
};

/*
 * A call and its answer are both this header and a payload of the same size: the memory that the
 * kernel would touch. For an ioctl that is its argument, and then each buffer that this points to.
 *
 * The answer to a request for GPIO lines brings two descriptors: a connection for the ioctls on
 * those lines, and the stream of their events, which is the one that the program gets.
 */
struct wire_header {
	uint32_t operation;
	uint32_t size; /* of the payload */
	uint64_t request; /* of an ioctl */
	uint64_t value; /* a plain argument, or the number of I2C messages */
	int32_t result; /* a failure is minus its errno */
	uint32_t fd_offset; /* where in the payload the new descriptor's number belongs */
};

enum {
	WIRE_FD_CONNECTION,
	WIRE_FD_EVENTS,
	WIRE_FD_COUNT
};
