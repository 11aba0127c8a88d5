#include "lib/text/cell_kind.h"

#include <assert.h>

#include "lib/base/memory.h"

static const char *const seven[] = { "a", "b", "c", "d", "e", "f", "g", "dp" };
static const char *const fourteen[] = {
	"a", "b", "c", "d", "e", "f", "g1", "g2", "h", "i", "j", "k", "l", "m", "dp",
};
static const char *const sixteen[] = {
	"a1", "a2", "b", "c", "d1", "d2", "e", "f", "g1", "g2", "h", "i", "j", "k", "l", "m", "dp",
};

static const struct {
	const char *name;
	const char *const *segment_names;
	unsigned segments;
} kinds[CELL_KIND_COUNT] = {
	[CELL_7SEG] = { "7seg", seven, COUNT_OF(seven) },
	[CELL_14SEG] = { "14seg", fourteen, COUNT_OF(fourteen) },
	[CELL_16SEG] = { "16seg", sixteen, COUNT_OF(sixteen) },
	[CELL_COLON] = { .name = "colon" },
	[CELL_BAR] = { .name = "bar" },
};

const char *cell_kind_name(enum cell_kind kind)
{
	return kinds[kind].name;
}

unsigned cell_kind_segments(enum cell_kind kind)
{
	return kinds[kind].segments;
}

const char *cell_kind_segment_name(enum cell_kind kind, unsigned segment)
{
	assert(segment < kinds[kind].segments);
	return kinds[kind].segment_names[segment];
}
