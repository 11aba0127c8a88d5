daemon_libdaemon_a_SOURCES += \
	daemon/web/connection.c daemon/web/connection.h \
	daemon/web/files.h \
	daemon/web/host.c daemon/web/host.h \
	daemon/web/port.c daemon/web/port.h \
	daemon/web/response.c daemon/web/response.h \
	daemon/web/site.c daemon/web/site.h \
	daemon/web/watcher.c daemon/web/watcher.h \
	daemon/web/web.c daemon/web/web.h

include daemon/web/page/local.mk

EXTRA_DIST += daemon/web/embed.sh $(WEB_FILES)
nodist_daemon_libdaemon_a_SOURCES = daemon/web/files.c
CLEANFILES += daemon/web/files.c

daemon/web/files.c: daemon/web/embed.sh daemon/web/page/local.mk $(WEB_FILES)
	$(AM_V_GEN)$(MKDIR_P) daemon/web && \
		$(SHELL) $(srcdir)/daemon/web/embed.sh $(srcdir)/daemon/web/page $(WEB_FILES) >$@.new && \
		mv $@.new $@
