#include <stdlib.h>
#include <sysexits.h>

#include "daemon/core/core.h"
#include "daemon/log.h"
#include "daemon/loop.h"
#include "daemon/mqtt/mqtt.h"
#include "daemon/options.h"
#include "daemon/socket/server.h"
#include "daemon/socket/unix_socket.h"

/* Long enough for healthy chips to answer, so that the first `status` is true. */
#define SETTLE_TIME (250 * MSEC)

/* Takes over the config. */
static void serve(struct loop *loop, struct config *config, const struct unix_socket *socket,
		  bool simulate)
{
	struct schedule *schedule = schedule_new(instant_now);
	struct core *core = core_new(config, schedule, simulate);
	struct server *server = server_new(core, loop_base(loop));
	struct mqtt *mqtt = mqtt_new(core, loop_base(loop));

	server_listen(server, unix_socket_fd(socket));
	core_draw(core);
	hardware_settle(core->hardware, SETTLE_TIME);
	hardware_dispatch(core->hardware);
	log_info("%s is listening on %s%s", PACKAGE_STRING, unix_socket_path(socket),
		 simulate ? ", with simulated chips" : "");

	loop_run(loop, core);

	server_free(server);
	core_wind_down(core);
	mqtt_free(mqtt);
	core_free(core);
	schedule_free(schedule);
}

/* Takes over the config. */
static int run(const struct options *options, struct config *config)
{
	struct error error;
	struct loop *loop = loop_new(&error);
	/* The socket comes before the chips: a second daemon must not touch them. */
	struct unix_socket *socket =
		loop ? unix_socket_open(options->socket ? options->socket : config->socket, &error)
		     : NULL;

	if (!socket) {
		log_error("%s", error.message);
		loop_free(loop);
		config_free(config);
		return EXIT_FAILURE;
	}
	serve(loop, config, socket, options->simulate);
	unix_socket_close(socket);
	loop_free(loop);
	return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
	struct options options = options_parse(argc, argv);
	struct error error;

	log_set_verbose(options.verbose);

	struct config *config = config_load(options.config, &error);

	if (!config) {
		log_error("%s", error.message);
		return EX_CONFIG;
	}
	if (!options.check)
		return run(&options, config);
	config_report(config);
	config_free(config);
	return EXIT_SUCCESS;
}
