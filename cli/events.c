#include "cli/events.h"

#include <stdlib.h>

#include "cli/connection.h"
#include "cli/print.h"

int events_run(const struct call *call)
{
	json_t *message;
	int status = connection_ask(call->connection, call->request, &message);

	if (status != EXIT_SUCCESS)
		return status;
	while (connection_wait(call->connection, -1, -1) == WAKEUP_MESSAGE) {
		message = connection_receive(call->connection);
		if (!message)
			return connection_explain(call->connection);
		if (call->json)
			connection_print_message(call->connection);
		else
			print_event(message);
		fflush(stdout);
	}
	return EXIT_SUCCESS;
}
