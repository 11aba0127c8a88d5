/* The daemon's socket: one JSON object a line, each way. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

struct connection;

enum wakeup {
	WAKEUP_MESSAGE, /* or a failure, which connection_receive() meets */
	WAKEUP_OTHER,
	WAKEUP_TIME,
	WAKEUP_NO_READER, /* standard output leads nowhere any more */
};

/* NULL, having said why, if the daemon cannot be reached. */
struct connection *connection_open(const char *address);
void connection_free(struct connection *connection);

/*
 * These fail without a word, so that the caller can first put the terminal right;
 * connection_explain() then says why, and returns the exit status.
 */
bool connection_send(struct connection *connection, const json_t *request);
/* The next reply or event, valid until the next call; NULL on failure. */
json_t *connection_receive(struct connection *connection);
int connection_explain(const struct connection *connection);

/* Whether a whole message has already been read. */
bool connection_has_message(const struct connection *connection);
/* Sleeps until there is something to do. `other`, a further descriptor, and the limit may be -1. */
enum wakeup connection_wait(const struct connection *connection, int other, int milliseconds);

/* Prints the last message as the daemon wrote it. */
void connection_print_message(const struct connection *connection);

/*
 * Sends a request, puts the reply's warnings and error on stderr, and returns the exit status.
 * `reply` is as from connection_receive().
 */
int connection_ask(struct connection *connection, const json_t *request, json_t **reply);
