/* A panel's "font". */
#include <utf8proc.h>

#include "daemon/config/sections.h"
#include "lib/base/utf8.h"

/* Every character of a text is looked up among them. */
#define MAX_GLYPHS 1024

/* Of the panel's cells that take a character, the one with the most. */
static unsigned most_segments(const struct wiring *wiring)
{
	unsigned most = 0;

	for (size_t i = 0; i < wiring->cell_count; i++) {
		unsigned segments = cell_kind_segments(wiring->cells[i].kind);

		if (segments > most)
			most = segments;
	}
	return most;
}

static bool read_glyph(struct loader *loader, const struct node *node, unsigned segments,
		       struct glyph *glyph)
{
	unsigned bits;

	if (utf8_length(node->key) != 1) {
		error_set(loader->error, ERROR_BAD_CONFIG,
			  "each key of a font is one character, such as \"7\"");
		return loader_blame_key(loader, node);
	}
	if (!field_unsigned(loader, node, 0, (1U << segments) - 1, &bits))
		return loader_blame(loader, node);
	utf8proc_iterate((const utf8proc_uint8_t *)node->key, -1, &glyph->character);
	glyph->segments = bits;
	return true;
}

bool font_read(struct loader *loader, const struct node *node, void *target)
{
	struct wiring *wiring = target;
	unsigned segments = most_segments(wiring);

	if (!field_is_object(loader, node))
		return false;
	if (segments == 0)
		return loader_refuse(loader, node, "bars show no characters; remove \"font\"");
	if (json_object_size(node->value) > MAX_GLYPHS)
		return error_set(loader->error, ERROR_TOO_LARGE,
				 "a font may have at most %d characters", MAX_GLYPHS);
	wiring->font = xcalloc(json_object_size(node->value), sizeof(*wiring->font));
	for (const struct node *member = node->first; member; member = member->next) {
		if (!read_glyph(loader, member, segments, &wiring->font[wiring->glyph_count++]))
			return false;
	}
	return true;
}
