daemon_libdaemon_a_SOURCES += \
	daemon/command/page_fields.c daemon/command/page_fields.h
