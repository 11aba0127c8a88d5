/* The verbs. Each row says how its arguments become a request, and how to show the reply. */
#pragma once

#include <stdio.h>

#include "cli/call.h"

#define MAX_OPERANDS 3

enum operand_kind {
	OPERAND_REQUIRED,
	OPERAND_OPTIONAL, /* absent if the argument in its place is a FIELD=VALUE */
	OPERAND_SETTING, /* optional, as long as a FIELD=VALUE is given */
	OPERAND_WORDS, /* all the rest, joined by spaces; "-" reads standard input */
	OPERAND_PHRASE, /* the same, but only up to the first FIELD=VALUE */
	OPERAND_LIST, /* all the rest, as an array, if there are any */
};

struct operand {
	const char *field;
	enum operand_kind kind;
	/* Ends with NULL. Given alone, these are not taken for the optional operand before. */
	const char *const *keywords;
};

struct verb {
	const char *name;
	const char *synopsis;
	const char *summary;
	const char *command;
	/* Any further arguments are FIELD=VALUE. */
	struct operand operands[MAX_OPERANDS];
	bool needs_fields;
	/* Shows a successful reply; NULL where there is nothing to say. */
	void (*print)(json_t *reply);
	/* For a verb that is more than a request and its reply. Returns the exit status. */
	int (*run)(const struct call *call);
};

const struct verb *verb_find(const char *name);
void verb_print_all(FILE *stream);

/* Sends the request and shows the reply; otherwise as connection_ask(). */
int verb_ask(const struct call *call, json_t **reply);

/* Returns the exit status. */
int verb_run(const struct call *call);
