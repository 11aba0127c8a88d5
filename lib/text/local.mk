lib_libsegmentd_a_SOURCES += \
	lib/text/cell_kind.c \
	lib/text/font.h
