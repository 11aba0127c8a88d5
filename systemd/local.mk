EXTRA_DIST += systemd/segmentd.service.in systemd/sysusers.conf systemd/tmpfiles.conf.in

if HAVE_SYSTEMD
# Not $(libdir), which may be lib64 or name an architecture: systemd looks in lib alone.
systemdunitdir = $(prefix)/lib/systemd/system
sysusersdir = $(prefix)/lib/sysusers.d
tmpfilesdir = $(prefix)/lib/tmpfiles.d
udevrulesdir = $(prefix)/lib/udev/rules.d

dist_systemdunit_DATA = systemd/segmentd.socket
dist_udevrules_DATA = systemd/60-segmentd.rules
systemdunit_DATA = systemd/segmentd.service
sysusers_DATA = systemd/sysusers.d/segmentd.conf
tmpfiles_DATA = systemd/tmpfiles.d/segmentd.conf
CLEANFILES += $(systemdunit_DATA) $(sysusers_DATA) $(tmpfiles_DATA)

fill_in_paths = $(AM_V_GEN)$(MKDIR_P) $(@D) && sed -e 's|@bindir[@]|$(bindir)|g' \
	-e 's|@sbindir[@]|$(sbindir)|g' -e 's|@sysconfdir[@]|$(sysconfdir)|g'

systemd/segmentd.service: systemd/segmentd.service.in Makefile
	$(fill_in_paths) $(srcdir)/systemd/segmentd.service.in >$@
systemd/sysusers.d/segmentd.conf: systemd/sysusers.conf Makefile
	$(fill_in_paths) $(srcdir)/systemd/sysusers.conf >$@
systemd/tmpfiles.d/segmentd.conf: systemd/tmpfiles.conf.in Makefile
	$(fill_in_paths) $(srcdir)/systemd/tmpfiles.conf.in >$@
endif
