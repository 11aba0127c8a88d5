/* segmentctl: the daemon's socket from the command line. */
#include <getopt.h>
#include <stdlib.h>
#include <sysexits.h>

#include "cli/auth.h"
#include "cli/connection.h"
#include "cli/dial.h"
#include "cli/failure.h"
#include "cli/request.h"
#include "cli/verb.h"

/* In place of an exit status. */
#define GO_ON (-1)

static void print_help(FILE *stream)
{
	fputs("Usage: segmentctl [OPTION...] VERB [ARGUMENT...]\n\nVerbs:\n", stream);
	verb_print_all(stream);
	fputs("\nOptions, which go before the verb:\n"
	      "  --socket PATH      or tcp://HOST:PORT; default:\n"
	      "                     $SEGMENTD_SOCKET, or " DEFAULT_SOCKET "\n"
	      "  --token-file FILE  first give the token in this file\n"
	      "  --json             print replies and events as the daemon sends them\n"
	      "  --caption TEXT     keep this text under the panels that watch draws\n"
	      "  --help, --version\n"
	      "\nExit status: 0 done, 1 refused, 64 a bad call, 69 the daemon is out of reach.\n",
	      stream);
}

static int parse_options(struct call *call, int argc, char **argv)
{
	static const struct option options[] = {
		{ "caption", required_argument, NULL, 'c' },
		{ "help", no_argument, NULL, 'h' },
		{ "json", no_argument, NULL, 'j' },
		{ "socket", required_argument, NULL, 's' },
		{ "token-file", required_argument, NULL, 't' },
		{ "version", no_argument, NULL, 'v' },
		{ 0 },
	};

	for (;;) {
		const char *argument = argv[optind];

		/* "+" stops at the verb: whatever follows it may be a user's text. */
		switch (getopt_long(argc, argv, "+:h", options, NULL)) {
		case -1:
			return GO_ON;
		case 'c':
			call->caption = optarg;
			break;
		case 'j':
			call->json = true;
			break;
		case 's':
			/* An unset shell variable must not send a command to the default daemon. */
			if (!*optarg) {
				complain("--socket needs a value");
				return EX_USAGE;
			}
			call->socket = optarg;
			break;
		case 't':
			call->token_file = optarg;
			break;
		case 'h':
			print_help(stdout);
			return EXIT_SUCCESS;
		case 'v':
			puts("segmentctl " PACKAGE_VERSION);
			return EXIT_SUCCESS;
		case ':':
			complain("%s needs a value", argument);
			return EX_USAGE;
		default:
			complain("unknown option %s; see segmentctl --help", argument);
			return EX_USAGE;
		}
	}
}

static int parse_verb(struct call *call, char *const *arguments)
{
	if (!arguments[0]) {
		print_help(stderr);
		return EX_USAGE;
	}
	call->verb = verb_find(arguments[0]);
	if (!call->verb) {
		complain("unknown verb \"%s\"; there are:", arguments[0]);
		verb_print_all(stderr);
		return EX_USAGE;
	}
	if (call->verb->run == auth_run && !call->token_file) {
		complain("auth needs --token-file FILE before it");
		return EX_USAGE;
	}
	if (!request_build(call, arguments + 1)) {
		fprintf(stderr, "Usage: segmentctl [OPTION...] %s %s\n", call->verb->name,
			call->verb->synopsis);
		return EX_USAGE;
	}
	return GO_ON;
}

static int run(struct call *call)
{
	int status;

	if (!call->socket || !*call->socket)
		call->socket = DEFAULT_SOCKET;
	if (!dial_check(call->socket))
		return EX_USAGE;
	call->connection = connection_open(call->socket);
	if (!call->connection)
		return EX_UNAVAILABLE;
	status = verb_run(call);
	connection_free(call->connection);
	return status;
}

int main(int argc, char **argv)
{
	struct call call = { .socket = getenv("SEGMENTD_SOCKET") };
	int status = parse_options(&call, argc, argv);

	if (status == GO_ON)
		status = parse_verb(&call, argv + optind);
	if (status == GO_ON)
		status = run(&call);
	json_decref(call.request);

	if (fflush(stdout) != 0 || ferror(stdout)) {
		complain("cannot write to standard output");
		return EXIT_FAILURE;
	}
	return status;
}
