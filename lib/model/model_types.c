#include <string.h>

#include "lib/base/memory.h"
#include "lib/model/model.h"

extern const struct model_type max6950_model, max6951_model, max6956_model, max6957_model,
	max6958_model, max6959_model, max7219_model, max7221_model, ht16k33_model;

static const struct model_type *const types[] = {
	&max6950_model, &max6951_model, &max6956_model, &max6957_model, &max6958_model,
	&max6959_model, &max7219_model, &max7221_model, &ht16k33_model,
};

const struct model_type *model_type_find(const char *name)
{
	for (size_t i = 0; i < COUNT_OF(types); i++)
		if (strcmp(types[i]->name, name) == 0)
			return types[i];
	return NULL;
}
