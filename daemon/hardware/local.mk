daemon_libdaemon_a_SOURCES += \
	daemon/hardware/bus_chip.c \
	daemon/hardware/commons.c daemon/hardware/commons.h \
	daemon/hardware/crew.c daemon/hardware/crew.h \
	daemon/hardware/device.h \
	daemon/hardware/hardware.c daemon/hardware/hardware.h \
	daemon/hardware/health.c daemon/hardware/health.h \
	daemon/hardware/host_gpio.c daemon/hardware/host_gpio.h \
	daemon/hardware/inbox.c daemon/hardware/inbox.h \
	daemon/hardware/irq.c daemon/hardware/irq.h \
	daemon/hardware/latch.c daemon/hardware/latch.h \
	daemon/hardware/likeness.c daemon/hardware/likeness.h \
	daemon/hardware/reports.c daemon/hardware/reports.h \
	daemon/hardware/rounds.c daemon/hardware/rounds.h \
	daemon/hardware/shelf.c daemon/hardware/shelf.h \
	daemon/hardware/simulation.c daemon/hardware/simulation.h \
	daemon/hardware/staff.c daemon/hardware/staff.h \
	daemon/hardware/unit.c daemon/hardware/unit.h \
	daemon/hardware/waiter.c daemon/hardware/waiter.h \
	daemon/hardware/worker.c daemon/hardware/worker.h
