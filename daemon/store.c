#include "daemon/store.h"

#include "daemon/log.h"

#define STORE_SIZE ((size_t)32 * 1024 * 1024)

static void evict_oldest(const struct store *store)
{
	struct tenant *oldest = LIST_FIRST(&store->tenants);

	while (LIST_NEXT(oldest, link))
		oldest = LIST_NEXT(oldest, link);
	log_info("disconnected a client that left %zu KiB unread", oldest->share / 1024);
	store_leave(oldest);
	oldest->evict(oldest->data);
}

void store_enter(struct tenant *tenant, size_t unread)
{
	struct store *store = tenant->store;

	store_leave(tenant);
	while (store->used > 0 && store->used + unread > STORE_SIZE)
		evict_oldest(store);
	tenant->share = unread;
	store->used += unread;
	LIST_INSERT_HEAD(&store->tenants, tenant, link);
}

void store_leave(struct tenant *tenant)
{
	if (tenant->share == 0)
		return;
	LIST_REMOVE(tenant, link);
	tenant->store->used -= tenant->share;
	tenant->share = 0;
}
