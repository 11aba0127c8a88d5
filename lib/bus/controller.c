#include "lib/bus/controller.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "lib/base/memory.h"

struct controller {
	char *name;
	pthread_rwlock_t wires;
	struct controller *next;
};

struct controller_table {
	struct controller *first;
};

struct controller_table *controller_table_new(void)
{
	return xcalloc(1, sizeof(struct controller_table));
}

void controller_table_free(struct controller_table *table)
{
	while (table && table->first) {
		struct controller *controller = table->first;

		table->first = controller->next;
		pthread_rwlock_destroy(&controller->wires);
		free(controller->name);
		free(controller);
	}
	free(table);
}

/* The node's file name, behind any symlink, less its chip select. The caller frees it. */
static char *controller_name(const char *device)
{
	char *resolved = realpath(device, NULL);
	const char *path = resolved ? resolved : device;
	const char *slash = strrchr(path, '/');
	char *name = xstrdup(slash ? slash + 1 : path);

	name[strcspn(name, ".")] = '\0';
	free(resolved);
	return name;
}

struct controller *controller_table_find(struct controller_table *table, const char *device)
{
	char *name = controller_name(device);
	struct controller *controller = table->first;

	while (controller && strcmp(controller->name, name) != 0)
		controller = controller->next;
	if (controller) {
		free(name);
		return controller;
	}
	controller = xcalloc(1, sizeof(*controller));
	controller->name = name;
	pthread_rwlock_init(&controller->wires, NULL);
	controller->next = table->first;
	table->first = controller;
	return controller;
}

void controller_enter(struct controller *controller, bool alone)
{
	if (controller && alone)
		pthread_rwlock_wrlock(&controller->wires);
	else if (controller)
		pthread_rwlock_rdlock(&controller->wires);
}

void controller_leave(struct controller *controller)
{
	if (controller)
		pthread_rwlock_unlock(&controller->wires);
}
