#include "daemon/config/dies.h"

bool dies_find(struct loader *loader, const struct node *object, const char *plain,
	       const char *example, const struct node *dies[DIE_COUNT])
{
	const char *const keys[DIE_COUNT] = {
		[DIE_PLAIN] = plain,
		[DIE_RED] = "red",
		[DIE_GREEN] = "green",
		[DIE_BLUE] = "blue",
	};
	const struct node *color = NULL;
	unsigned color_count = 0;

	for (enum die die = 0; die < DIE_COUNT; die++) {
		dies[die] = node_member(object, keys[die]);
		if (dies[die] && die != DIE_PLAIN) {
			color = dies[die];
			color_count++;
		}
	}
	if (dies[DIE_PLAIN] && color)
		return loader_refuse(loader, color,
				     "colours stand in place of \"%s\"; remove one or the other",
				     plain);
	if (color_count == 1)
		return loader_refuse(loader, color,
				     "one colour cannot be mixed; add another, or write \"%s\"",
				     plain);
	return dies[DIE_PLAIN] || color ||
	       loader_refuse(
		       loader, object,
		       "it needs \"%s\", such as %s, or two of \"red\", \"green\" and \"blue\"",
		       plain, example);
}
