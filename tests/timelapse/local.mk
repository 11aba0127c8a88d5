check_PROGRAMS += tests/timelapse/segmentd
tests_timelapse_segmentd_SOURCES = daemon/main.c tests/timelapse/timelapse.c
tests_timelapse_segmentd_LDADD = $(DAEMON_LIBS)
tests_timelapse_segmentd_LDFLAGS = \
	-Wl,--wrap=schedule_new,--wrap=schedule_next,--wrap=key_read,--wrap=command_run
