/* HTTP responses, each with the headers that confine a browser. */
#pragma once

#include <event2/http.h>
#include <jansson.h>

#include "daemon/web/files.h"
#include "lib/base/error.h"

enum http_status {
	STATUS_OK = 200,
	STATUS_UNAUTHORIZED = 401,
	STATUS_FORBIDDEN = 403,
	STATUS_NOT_FOUND = 404,
	STATUS_BAD_METHOD = 405,
	STATUS_BAD_MEDIA_TYPE = 415,
	STATUS_UNAVAILABLE = 503,
};

void response_add_header(struct evhttp_request *request, const char *name, const char *value);

/* Each of these ends the request. */
void response_send_file(struct evhttp_request *request, const struct web_file *file);
void response_send_reply(struct evhttp_request *request, enum http_status status,
			 const json_t *reply);
void response_refuse(struct evhttp_request *request, enum http_status status,
		     const struct error *error);

/* Sends the head of an event stream. */
void response_start_stream(struct evhttp_request *request);
