#include "daemon/mqtt/broker.h"

#include <errno.h>
#include <mosquitto.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

#include "daemon/log.h"
#include "daemon/mqtt/dial.h"
#include "lib/base/memory.h"

#define FIRST_RETRY (250 * MSEC)
#define LAST_RETRY (10 * SECOND)
#define CONNACK_TIMEOUT (10 * SECOND)
/* libmosquitto would queue without limit for a broker that has stopped reading. */
#define MAX_UNSENT ((size_t)256 * 1024)
#define PACKET_OVERHEAD 128

struct broker {
	const struct mqtt_config *config;
	struct event_base *base;
	struct schedule *schedule;
	struct broker_listener listener;
	char *status_topic;

	/* At most one of these; with neither, `alarm` starts the next attempt. */
	struct dial *dial;
	struct mosquitto *handle;

	struct event *readable;
	struct event *writable;
	struct alarm alarm;
	bool accepted;
	const char *refusal;
	size_t unsent; /* published since the queue was last empty */
	usec_t retry;
	usec_t accepted_at;
	char *logged_failure;
};

static void set_alarm(struct broker *broker, usec_t delay)
{
	schedule_set(broker->schedule, &broker->alarm, schedule_now(broker->schedule).mono + delay);
}

static void hang_up(struct broker *broker)
{
	if (!broker->handle)
		return;
	event_free(broker->readable);
	event_free(broker->writable);
	mosquitto_destroy(broker->handle);
	broker->handle = NULL;
	broker->accepted = false;
	broker->refusal = NULL;
	broker->unsent = 0;
}

/* So that boards that lost their broker together do not come back together. */
static usec_t with_jitter(usec_t delay)
{
	uint32_t chance;

	if (getrandom(&chance, sizeof(chance), GRND_NONBLOCK) < 0)
		chance = (uint32_t)monotonic_now();
	return delay / 2 + chance % (delay / 2);
}

static void fail(struct broker *broker, const char *cause)
{
	bool was_accepted = broker->accepted;

	if (!broker->logged_failure || strcmp(broker->logged_failure, cause) != 0) {
		log_warning("MQTT broker %s:%u: %s; trying again", broker->config->host,
			    broker->config->port, cause);
		free(broker->logged_failure);
		broker->logged_failure = xstrdup(cause);
	}
	hang_up(broker);
	if (was_accepted) {
		if (schedule_now(broker->schedule).mono - broker->accepted_at > LAST_RETRY)
			broker->retry = FIRST_RETRY;
		broker->listener.connection(broker->listener.data, false);
	}
	set_alarm(broker, with_jitter(broker->retry));
	broker->retry = earliest(broker->retry * 2, LAST_RETRY);
}

/* Follows every call that may have used or closed the socket. */
static void check(struct broker *broker, int result)
{
	if (broker->refusal) {
		fail(broker, broker->refusal);
	} else if (result != MOSQ_ERR_SUCCESS || mosquitto_socket(broker->handle) < 0) {
		fail(broker, "the connection was lost");
	} else if (mosquitto_want_write(broker->handle)) {
		event_add(broker->writable, NULL);
	} else if (broker->unsent > 0) {
		broker->unsent = 0;
		broker->listener.room(broker->listener.data);
	}
}

static void on_ready(evutil_socket_t fd, short what, void *data)
{
	struct broker *broker = data;

	check(broker, what & EV_READ ? mosquitto_loop_read(broker->handle, 1)
				     : mosquitto_loop_write(broker->handle, 1));
}

static void keep_alive_later(struct broker *broker)
{
	/* A ping that is a quarter late is still in time, and an idle daemon wakes seldom. */
	if (broker->config->keepalive)
		set_alarm(broker, broker->config->keepalive * SECOND / 4);
	else
		schedule_set(broker->schedule, &broker->alarm, TIME_NEVER);
}

static void on_connack(struct mosquitto *handle, void *data, int code)
{
	struct broker *broker = data;

	if (code != 0) {
		broker->refusal = mosquitto_connack_string(code);
		return;
	}
	log_info("connected to MQTT broker %s:%u", broker->config->host, broker->config->port);
	free(broker->logged_failure);
	broker->logged_failure = NULL;
	broker->accepted = true;
	broker->accepted_at = schedule_now(broker->schedule).mono;
	keep_alive_later(broker);
	broker->listener.connection(broker->listener.data, true);
}

static void on_message(struct mosquitto *handle, void *data,
		       const struct mosquitto_message *received)
{
	struct broker *broker = data;
	struct broker_message message = {
		.topic = received->topic,
		.payload = received->payload ? received->payload : "",
		.size = (size_t)received->payloadlen,
		.replayed = received->retain,
	};

	broker->listener.message(broker->listener.data, &message);
}

static void on_dialled(void *data, struct mosquitto *handle, const char *failure)
{
	struct broker *broker = data;

	broker->dial = NULL;
	if (!handle) {
		fail(broker, failure);
		return;
	}

	int fd = mosquitto_socket(handle);

	broker->handle = handle;
	mosquitto_user_data_set(handle, broker);
	mosquitto_connect_callback_set(handle, on_connack);
	mosquitto_message_callback_set(handle, on_message);
	/* Writes wait for on_ready, so that no failure strikes in the middle of a caller's work. */
	mosquitto_threaded_set(handle, true);
	broker->readable =
		must(event_new(broker->base, fd, EV_READ | EV_PERSIST, on_ready, broker));
	broker->writable = must(event_new(broker->base, fd, EV_WRITE, on_ready, broker));
	event_add(broker->readable, NULL);
	set_alarm(broker, CONNACK_TIMEOUT);
	check(broker, MOSQ_ERR_SUCCESS);
}

/* A new handle each time: it forgets what the last connection left unsent. */
static void start_attempt(struct broker *broker)
{
	const struct mqtt_config *config = broker->config;
	struct mosquitto *handle = mosquitto_new(config->client_id, true, NULL);

	if (handle) {
		mosquitto_int_option(handle, MOSQ_OPT_TCP_NODELAY, 1);
		mosquitto_username_pw_set(handle, config->username, config->password);
		mosquitto_will_set(handle, broker->status_topic, (int)strlen("offline"), "offline",
				   1, true);
		broker->dial = dial_start(handle, config, broker->base, on_dialled, broker);
	}
	if (!broker->dial)
		fail(broker, strerror(errno));
}

static void on_alarm(void *data)
{
	struct broker *broker = data;

	if (!broker->handle) {
		start_attempt(broker);
	} else if (!broker->accepted) {
		fail(broker, "it does not answer");
	} else {
		keep_alive_later(broker);
		check(broker, mosquitto_loop_misc(broker->handle));
	}
}

struct broker *broker_new(const struct mqtt_config *config, struct event_base *base,
			  struct schedule *schedule, const struct broker_listener *listener)
{
	struct broker *broker = xcalloc(1, sizeof(*broker));

	mosquitto_lib_init();
	broker->config = config;
	broker->base = base;
	broker->schedule = schedule;
	broker->listener = *listener;
	broker->status_topic = xasprintf("%s/" STATUS_TOPIC, config->prefix);
	broker->alarm = (struct alarm){ .ring = on_alarm, .data = broker };
	broker->retry = FIRST_RETRY;
	set_alarm(broker, 0);
	return broker;
}

/* A clean disconnect cancels the will. If the socket is full, neither goes out and the will does.
 */
static void say_goodbye(struct broker *broker)
{
	broker->unsent = 0;
	if (!broker_publish(broker, broker->status_topic, "offline", true))
		return;
	mosquitto_disconnect(broker->handle);
	event_del(broker->readable);
	event_del(broker->writable);
	mosquitto_loop_write(broker->handle, 1);
}

void broker_free(struct broker *broker)
{
	if (!broker)
		return;
	say_goodbye(broker);
	hang_up(broker);
	dial_abandon(broker->dial);
	schedule_set(broker->schedule, &broker->alarm, TIME_NEVER);
	free(broker->logged_failure);
	free(broker->status_topic);
	free(broker);
}

void broker_borrow(struct broker *broker, const struct mqtt_config *config)
{
	broker->config = config;
}

void broker_subscribe(struct broker *broker, const char *filter)
{
	if (broker->accepted &&
	    mosquitto_subscribe(broker->handle, NULL, filter, 0) == MOSQ_ERR_SUCCESS)
		event_add(broker->writable, NULL);
}

void broker_unsubscribe(struct broker *broker, const char *filter)
{
	if (broker->accepted &&
	    mosquitto_unsubscribe(broker->handle, NULL, filter) == MOSQ_ERR_SUCCESS)
		event_add(broker->writable, NULL);
}

bool broker_publish(struct broker *broker, const char *topic, const char *payload, bool retain)
{
	if (!broker->accepted || broker->unsent >= MAX_UNSENT)
		return false;

	size_t size = strlen(payload);
	int result = mosquitto_publish(broker->handle, NULL, topic, (int)size, payload, 0, retain);

	/* It would be refused again, so it counts as done. */
	if (result != MOSQ_ERR_SUCCESS)
		log_warning("cannot publish to %s: %s", topic, mosquitto_strerror(result));
	broker->unsent += strlen(topic) + size + PACKET_OVERHEAD;
	event_add(broker->writable, NULL);
	return true;
}
