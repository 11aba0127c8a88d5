/* The terminal on standard output, taken over for a picture that is redrawn in place. */
#pragma once

#include <stdbool.h>

struct screen;

/* NULL if standard output is no such terminal. The caption, if any, stays under the picture. */
struct screen *screen_open(const char *caption);
/* Leaves the terminal as it was found. */
void screen_close(struct screen *screen);

unsigned screen_width(const struct screen *screen);

/* Each line of the picture ends with a line feed. Those that do not fit are left out. */
void screen_show(struct screen *screen, const char *picture);

/* Readable when screen_take_signal() is due. */
int screen_signal_fd(const struct screen *screen);
/* False if the signal asks to quit; else the picture must be shown again. */
bool screen_take_signal(struct screen *screen);
