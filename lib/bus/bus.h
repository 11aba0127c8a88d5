/* An I2C or SPI bus and the links to the chips on it. One thread owns it. */
#pragma once

#include "lib/bus/controller.h"
#include "lib/bus/link.h"
#include "lib/bus/transport.h"

struct bus;
struct simulator;

/* The real device if `simulator` is NULL. Touches nothing yet. The caller frees it. */
struct transport *bus_new_transport(enum bus_kind kind, const char *device,
				    struct simulator *simulator);

/* Borrows the transport, and the simulator, if any, for the chip selects. */
struct bus *bus_new(enum bus_kind kind, struct transport *transport, struct simulator *simulator);

/* Makes an SPI bus take turns with the other nodes of its controller. Borrows the table. */
void bus_share_wires(struct bus *bus, struct controller_table *controllers);

/* After its links. */
void bus_free(struct bus *bus);

/*
 * A link to the chip at `place`. Connect all the chips of a bus before using any. It displaces a
 * link that is there already, which must not be used again. Free the link with bus_disconnect.
 *
 * On one SPI node either every chip has a `cs` or none has. A chain that is read back ends in DOUT.
 */
struct link *bus_connect(struct bus *bus, const struct bus_place *place);
void bus_disconnect(struct bus *bus, struct link *link);

/* For the same place with another speed, read-back or length of chain. Flush first. */
void bus_adjust(struct bus *bus, struct link *link, const struct bus_place *place);

/*
 * Sends what the links have queued. If that fails, so does every link of the chain: a frame that
 * is cut short leaves its words in the wrong chips.
 */
void bus_flush(struct bus *bus);
