EXTRA_DIST += tests/bench

check_PROGRAMS += tests/bench/floor
tests_bench_floor_SOURCES = tests/bench/peers/floor.c
tests_bench_floor_LDADD = $(MOSQUITTO_LIBS)
