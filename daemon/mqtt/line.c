#include "daemon/mqtt/line.h"

#include <errno.h>
#include <mqtt_protocol.h>
#include <netdb.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/mqtt/tls.h"
#include "lib/base/memory.h"

#define MAX_PACKET_SIZE (1024 * 1024)

struct line {
	struct mosquitto *handle;
	mosquitto_property *properties; /* of CONNECT */
	struct tls *tls; /* or NULL */
	enum dialect dialect;
	char *host;
	int port;
	int keepalive;
	atomic_bool reached;
};

static int prepare(struct line *line, const struct mqtt_config *config, const char *will_topic)
{
	int result = mosquitto_username_pw_set(line->handle, config->username, config->password);

	/* In this mode packets are queued, and only mosquitto_loop_write sends them. */
	mosquitto_threaded_set(line->handle, true);
	mosquitto_int_option(line->handle, MOSQ_OPT_TCP_NODELAY, 1);
	if (result == MOSQ_ERR_SUCCESS && line->dialect != DIALECT_3_1_1) {
		mosquitto_int_option(line->handle, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5);
		result = mosquitto_property_add_int32(
			&line->properties, MQTT_PROP_MAXIMUM_PACKET_SIZE, MAX_PACKET_SIZE);
	}
	if (result != MOSQ_ERR_SUCCESS)
		return result;
	return mosquitto_will_set(line->handle, will_topic, (int)strlen("offline"), "offline", 0,
				  line->dialect != DIALECT_5_UNRETAINED);
}

struct line *line_new(const struct mqtt_config *config, const char *will_topic,
		      enum dialect dialect, struct error *error)
{
	struct line *line = xcalloc(1, sizeof(*line));

	line->tls = config->tls ? tls_new(config) : NULL;
	line->dialect = dialect;
	line->host = xstrdup(config->host);
	line->port = (int)config->port;
	line->keepalive = (int)config->keepalive;
	line->handle = mosquitto_new(config->client_id, true, NULL);

	int result = line->handle ? prepare(line, config, will_topic) : MOSQ_ERR_ERRNO;

	if (result == MOSQ_ERR_SUCCESS)
		return line;
	error_set(error, ERROR_BAD_CONFIG, "cannot set up a client: %s",
		  mosquitto_strerror(result));
	line_free(line);
	return NULL;
}

void line_free(struct line *line)
{
	if (!line)
		return;
	mosquitto_destroy(line->handle);
	mosquitto_property_free_all(&line->properties);
	tls_free(line->tls);
	free(line->host);
	free(line);
}

static const char *describe_handshake(const struct line *line)
{
	const char *failure = line_tls_failure(line);

	return failure ? failure : "the TLS handshake broke off (is this a port without TLS?)";
}

bool line_open(struct line *line, struct error *error)
{
	if (line->tls && !tls_attach(line->tls, line->handle, error))
		return false;

	int result = mosquitto_connect_bind_v5(line->handle, line->host, line->port,
					       line->keepalive, NULL, line->properties);

	if (result == MOSQ_ERR_EAI)
		return error_set(error, ERROR_NOT_FOUND, "the host name does not resolve: %s",
				 gai_strerror(errno));
	if (result == MOSQ_ERR_ERRNO)
		return error_set(error, ERROR_NOT_FOUND, "%s",
				 strerror(errno == EINTR ? ETIMEDOUT : errno));
	if (result != MOSQ_ERR_SUCCESS && result != MOSQ_ERR_TLS)
		return error_set(error, ERROR_BAD_CONFIG, "%s", mosquitto_strerror(result));
	line->reached = true;
	if (result == MOSQ_ERR_TLS || (line->tls && !tls_shake_hands(line->handle)))
		return error_set(error, ERROR_UNAUTHORIZED, "%s", describe_handshake(line));
	return true;
}

bool line_has_reached(const struct line *line)
{
	return line->reached;
}

struct mosquitto *line_handle(const struct line *line)
{
	return line->handle;
}

enum dialect line_dialect(const struct line *line)
{
	return line->dialect;
}

const char *line_tls_failure(const struct line *line)
{
	return line->tls ? tls_failure(line->tls) : NULL;
}
