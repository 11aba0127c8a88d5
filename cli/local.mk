bin_PROGRAMS += cli/segmentctl
cli_segmentctl_SOURCES = \
	cli/call.h \
	cli/connection.c cli/connection.h \
	cli/events.c cli/events.h \
	cli/main.c \
	cli/picture.c cli/picture.h \
	cli/print.c cli/print.h \
	cli/request.c cli/request.h \
	cli/screen.c cli/screen.h \
	cli/shape.c cli/shape.h \
	cli/test.c cli/test.h \
	cli/text.c cli/text.h \
	cli/verb.c cli/verb.h \
	cli/watch.c cli/watch.h
cli_segmentctl_LDADD = $(JANSSON_LIBS)
