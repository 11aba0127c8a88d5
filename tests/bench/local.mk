EXTRA_DIST += tests/bench

check_PROGRAMS += tests/bench/floor
tests_bench_floor_SOURCES = tests/bench/peers/floor.c
tests_bench_floor_LDADD = $(MOSQUITTO_LIBS)

check_PROGRAMS += tests/bench/marks.so
tests_bench_marks_so_SOURCES = tests/bench/marks.c
tests_bench_marks_so_CFLAGS = -std=c11 -fPIC $(WARNINGS)
tests_bench_marks_so_LDFLAGS = -shared
tests_bench_marks_so_LDADD = -ldl
