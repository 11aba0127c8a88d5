#include "daemon/message.h"

#include <string.h>

#include "daemon/value.h"
#include "lib/base/memory.h"
#include "lib/base/utf8.h"

bool message_too_large(struct error *error)
{
	return error_set(error, ERROR_TOO_LARGE, "a message may have at most %zu bytes",
			 MESSAGE_MAX_BYTES);
}

static void explain(const json_error_t *cause, struct error *error)
{
	enum json_error_code code = json_error_code(cause);
	bool nul = code == json_error_null_character || code == json_error_null_byte_in_key;

	error_set(error, ERROR_BAD_JSON, "not JSON at byte %d: %s", cause->position,
		  nul ? "a string may not hold \\u0000" : cause->text);
}

json_t *message_parse(const char *bytes, size_t size, struct error *error)
{
	size_t mark = utf8_mark_size(bytes, size);
	json_error_t cause;

	if (size > MESSAGE_MAX_BYTES) {
		message_too_large(error);
		return NULL;
	}
	/* jansson overlooks a NUL that follows a number. */
	if (memchr(bytes, '\0', size)) {
		error_set(error, ERROR_BAD_JSON, "not JSON: it holds a NUL byte; send UTF-8");
		return NULL;
	}

	json_t *message = json_loadb(bytes + mark, size - mark,
				     JSON_DECODE_ANY | JSON_REJECT_DUPLICATES, &cause);

	if (json_is_object(message))
		return message;
	if (message) {
		value_refuse(message, "a JSON object", error);
		error->code = ERROR_BAD_JSON;
		json_decref(message);
	} else {
		explain(&cause, error);
	}
	return NULL;
}

char *message_format(const json_t *message)
{
	/* With jansson's 17 digits, 23.4 would print as 23.399999999999999. */
	return must(json_dumps(message, JSON_COMPACT | JSON_REAL_PRECISION(15)));
}
