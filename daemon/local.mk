# Everything but main() is a library, so that tests can link it.
noinst_LIBRARIES += daemon/libdaemon.a
daemon_libdaemon_a_SOURCES = \
	daemon/log.c daemon/log.h \
	daemon/message.c daemon/message.h \
	daemon/value.c daemon/value.h
DAEMON_LIBS = daemon/libdaemon.a $(LIB_LIBS) $(EVENT_LIBS) $(JANSSON_LIBS) $(MOSQUITTO_LIBS)

include daemon/command/local.mk
include daemon/config/local.mk
include daemon/hardware/local.mk
