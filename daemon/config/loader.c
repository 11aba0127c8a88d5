#include "daemon/config/loader.h"

#include <stdarg.h>
#include <stdio.h>

static bool blame(struct loader *loader, const struct node *node, unsigned line)
{
	if (!loader->culprit) {
		loader->culprit = node;
		loader->line = line;
	}
	return false;
}

bool loader_blame(struct loader *loader, const struct node *node)
{
	return blame(loader, node, node->line);
}

bool loader_blame_key(struct loader *loader, const struct node *node)
{
	return blame(loader, node, node->key_line);
}

bool loader_refuse(struct loader *loader, const struct node *node, const char *format, ...)
{
	char message[ERROR_MESSAGE_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	error_set(loader->error, ERROR_BAD_CONFIG, "%s", message);
	return loader_blame(loader, node);
}

bool loader_cite(struct loader *loader, const struct node *node)
{
	node_append_path(node, loader->error);
	return error_append(loader->error, " (line %u)", node->line);
}

const struct node *loader_chip_node(const struct loader *loader, const struct chip_spec *chip,
				    const char *key)
{
	const struct node *node = loader->sources[chip - loader->config->chips].node;
	const struct node *member = node_member(node, key);

	return member ? member : node;
}
