#include "lib/panel/scroll.h"

/* A thousand years. The rounds of all a panel's pages then still add up within a usec_t. */
#define LONGEST_STEPS (SECOND * 86400 * 365 * 1000)

/* However short the pause, an end shows for as long as any other step. */
static usec_t rest(const struct scroll_plan *plan)
{
	return latest(plan->pause, plan->step);
}

/* A rest and the steps up to the next. A loop is one such leg, a bounce two. */
static usec_t leg(const struct scroll_plan *plan)
{
	usec_t steps = (usec_t)plan->last - (plan->mode == SCROLL_BOUNCE);

	return rest(plan) + earliest(steps, LONGEST_STEPS / plan->step) * plan->step;
}

usec_t scroll_round(const struct scroll_plan *plan)
{
	if (plan->last == 0 || plan->mode == SCROLL_OFF)
		return 0;
	return plan->mode == SCROLL_BOUNCE ? 2 * leg(plan) : leg(plan);
}

struct scroll_position scroll_position(const struct scroll_plan *plan, usec_t start, usec_t now)
{
	usec_t round = scroll_round(plan);

	if (round == 0)
		return (struct scroll_position){ 0, TIME_NEVER };

	usec_t elapsed = now > start ? (now - start) % round : 0;
	usec_t moving = elapsed % leg(plan) - rest(plan);
	struct scroll_position position = { 0, now - moving };

	if (moving >= 0) {
		position.step = (size_t)(1 + moving / plan->step);
		position.until = now + plan->step - moving % plan->step;
	}
	if (elapsed >= leg(plan))
		position.step = plan->last - position.step;
	return position;
}
