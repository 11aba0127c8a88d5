#include "cli/request.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/failure.h"
#include "cli/text.h"
#include "cli/verb.h"
#include "lib/base/memory.h"

/* Never read as JSON, so that text=1.50 keeps its zero and a panel may be called 7. */
static const char *const string_fields[] = {
	"chip", "clock", "key",	   "led",    "name", "output",
	"page", "panel", "prefix", "suffix", "text",
};

static json_t *parse_value(const char *field, const char *argument)
{
	json_t *value;

	for (size_t i = 0; i < COUNT_OF(string_fields); i++)
		if (strcmp(field, string_fields[i]) == 0)
			return text_decode(argument, strlen(argument));
	value = json_loads(argument, JSON_DECODE_ANY, NULL);
	return value ? value : text_decode(argument, strlen(argument));
}

static bool add_field(json_t *request, const char *field, const char *argument)
{
	if (json_object_get(request, field)) {
		complain("%s is given twice", field);
		return false;
	}
	json_object_set_new(request, field, parse_value(field, argument));
	return true;
}

/* "-5" is a value, and so is "----". */
static bool refuse_option(const char *argument)
{
	if (strncmp(argument, "--", 2) != 0 || !isalpha((unsigned char)argument[2]))
		return false;
	complain("%s: options go before the verb", argument);
	return true;
}

/* 0 if the argument is no FIELD=VALUE. */
static size_t field_length(const char *argument)
{
	size_t length = strspn(argument, "abcdefghijklmnopqrstuvwxyz_");

	return argument[length] == '=' ? length : 0;
}

static bool add_pair(json_t *request, const char *pair)
{
	size_t length = field_length(pair);
	char *field;
	bool ok;

	if (refuse_option(pair))
		return false;
	if (length == 0) {
		complain("unexpected argument \"%s\"", pair);
		return false;
	}
	field = must(strndup(pair, length));
	ok = add_field(request, field, pair + length + 1);
	free(field);
	return ok;
}

static size_t count_words(enum operand_kind kind, char *const *arguments)
{
	size_t count = 0;

	while (arguments[count] && (kind == OPERAND_WORDS || !field_length(arguments[count])))
		count++;
	return count;
}

static void add_words(struct call *call, const char *field, char *const *words, size_t count)
{
	char *joined;
	size_t size;
	FILE *stream;

	if (count == 0)
		return;
	if (count == 1 && strcmp(words[0], "-") == 0) {
		call->streamed_field = field;
		return;
	}
	stream = must(open_memstream(&joined, &size));
	for (size_t i = 0; i < count; i++)
		fprintf(stream, "%s%s", i ? " " : "", words[i]);
	fclose(stream);
	json_object_set_new(call->request, field, text_decode(must(joined), size));
	free(joined);
}

static bool add_list(json_t *request, const char *field, char *const *items)
{
	json_t *list = must(json_array());

	json_object_set_new(request, field, list);
	for (; *items; items++) {
		if (refuse_option(*items))
			return false;
		json_array_append_new(list, text_decode(*items, strlen(*items)));
	}
	return true;
}

static bool add_pairs(const struct call *call, char *const *pairs)
{
	for (; *pairs; pairs++)
		if (!add_pair(call->request, *pairs))
			return false;
	return true;
}

static bool is_operand(const char *argument)
{
	return argument && !strchr(argument, '=');
}

static bool is_lone_keyword(const struct operand *operand, char *const *arguments)
{
	for (const char *const *word = operand->keywords; word && *word; word++)
		if (strcasecmp(*word, arguments[0]) == 0)
			return !is_operand(arguments[1]);
	return false;
}

static bool is_left_out(const struct operand *operands, size_t i, char *const *arguments)
{
	if (operands[i].kind != OPERAND_OPTIONAL && operands[i].kind != OPERAND_SETTING)
		return false;
	return !is_operand(*arguments) ||
	       (i + 1 < MAX_OPERANDS && is_lone_keyword(&operands[i + 1], arguments));
}

bool request_build(struct call *call, char *const *arguments)
{
	const struct operand *operands = call->verb->operands;

	call->request = must(json_pack("{s:s}", "cmd", call->verb->command));
	for (size_t i = 0; i < MAX_OPERANDS && operands[i].field; i++) {
		const char *field = operands[i].field;
		enum operand_kind kind = operands[i].kind;

		if (kind == OPERAND_LIST)
			return !*arguments || add_list(call->request, field, arguments);
		if (kind == OPERAND_SETTING && !*arguments) {
			complain("missing the %s, or FIELD=VALUE", field);
			return false;
		}
		if (is_left_out(operands, i, arguments))
			continue;
		if (!*arguments) {
			complain("missing the %s", field);
			return false;
		}
		if (kind == OPERAND_WORDS || kind == OPERAND_PHRASE) {
			size_t count = count_words(kind, arguments);

			add_words(call, field, arguments, count);
			return add_pairs(call, arguments + count);
		}
		if (refuse_option(*arguments) || !add_field(call->request, field, *arguments))
			return false;
		arguments++;
	}
	if (!*arguments && call->verb->needs_fields) {
		complain("missing FIELD=VALUE");
		return false;
	}
	return add_pairs(call, arguments);
}
