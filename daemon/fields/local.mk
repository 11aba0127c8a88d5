daemon_libdaemon_a_SOURCES += \
	daemon/fields/content_fields.c \
	daemon/fields/number_fields.c \
	daemon/fields/option_fields.c \
	daemon/fields/page_field_table.h \
	daemon/fields/page_fields.c daemon/fields/page_fields.h
