#include "lib/chip/shadow.h"

#include <assert.h>
#include <string.h>

enum knowledge {
	UNKNOWN,
	DOUBTED,
	KNOWN,
};

bool shadow_knows(const struct shadow *shadow, unsigned reg)
{
	return shadow->knowledge[reg] != UNKNOWN;
}

bool shadow_holds(const struct shadow *shadow, unsigned reg, uint8_t value)
{
	return shadow_knows(shadow, reg) && shadow->values[reg] == value;
}

void shadow_note(struct shadow *shadow, unsigned reg, uint8_t value)
{
	shadow->values[reg] = value;
	shadow->knowledge[reg] = link_failed(shadow->link) ? UNKNOWN : KNOWN;
}

bool shadow_write(struct shadow *shadow, unsigned first, const uint8_t *values, size_t count)
{
	unsigned widest_gap = link_write_overhead(shadow->link);
	bool wrote = false;

	assert(count <= LINK_MAX_BURST && first + count <= SHADOW_REGISTERS);
	for (unsigned start = 0; start < count && !link_failed(shadow->link); start++) {
		unsigned end = start + 1;

		if (shadow_holds(shadow, first + start, values[start]))
			continue;
		for (unsigned next = end; next < count && next - end <= widest_gap; next++) {
			if (!shadow_holds(shadow, first + next, values[next]))
				end = next + 1;
		}
		link_write(shadow->link, (uint8_t)(first + start), values + start, end - start);
		for (unsigned i = start; i < end; i++)
			shadow_note(shadow, first + i, values[i]);
		wrote = true;
	}
	return wrote;
}

bool shadow_write_one(struct shadow *shadow, unsigned reg, uint8_t value)
{
	return shadow_write(shadow, reg, &value, 1);
}

bool shadow_agrees(struct shadow *shadow, unsigned reg, uint8_t found, uint8_t mask)
{
	if (!shadow_knows(shadow, reg))
		return true;
	shadow->knowledge[reg] = KNOWN;
	return ((found ^ shadow->values[reg]) & mask) == 0;
}

bool shadow_compare(struct shadow *shadow, unsigned first, const uint8_t *masks, size_t count)
{
	uint8_t found[LINK_MAX_BURST];

	assert(count <= LINK_MAX_BURST && first + count <= SHADOW_REGISTERS);
	if (!link_read(shadow->link, (uint8_t)first, found, count))
		return false;
	for (unsigned i = 0; i < count; i++) {
		if (!shadow_agrees(shadow, first + i, found[i], masks ? masks[i] : UINT8_MAX))
			return false;
	}
	return true;
}

void shadow_forget(struct shadow *shadow)
{
	memset(shadow->knowledge, UNKNOWN, sizeof(shadow->knowledge));
}

static void demote(struct shadow *shadow, enum knowledge from, enum knowledge to)
{
	for (unsigned reg = 0; reg < SHADOW_REGISTERS; reg++) {
		if (shadow->knowledge[reg] == from)
			shadow->knowledge[reg] = to;
	}
}

void shadow_doubt(struct shadow *shadow)
{
	demote(shadow, KNOWN, DOUBTED);
}

void shadow_forget_doubted(struct shadow *shadow)
{
	demote(shadow, DOUBTED, UNKNOWN);
}
