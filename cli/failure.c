#include "cli/failure.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "cli/text.h"

void complain(const char *format, ...)
{
	char message[2048];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	fputs("segmentctl: ", stderr);
	text_write(stderr, message, strlen(message));
	fputc('\n', stderr);
}
