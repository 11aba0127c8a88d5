#include "daemon/log.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>

#include "lib/base/utf8.h"

static atomic_int threshold = LOG_INFO;

void log_set_verbose(bool verbose)
{
	threshold = verbose ? LOG_DEBUG : LOG_INFO;
}

static const char *label(int priority)
{
	if (priority == LOG_ERR)
		return "error: ";
	return priority == LOG_WARNING ? "warning: " : "";
}

void log_message(int priority, const char *format, ...)
{
	char text[1024];
	va_list arguments;

	if (priority > threshold)
		return;
	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	utf8_make_printable(text);
	fprintf(stderr, "%s%s\n", label(priority), text);
}
