daemon_libdaemon_a_SOURCES += \
	daemon/socket/acceptor.c daemon/socket/acceptor.h \
	daemon/socket/client.c daemon/socket/client.h \
	daemon/socket/lines.c daemon/socket/lines.h \
	daemon/socket/outbox.c daemon/socket/outbox.h \
	daemon/socket/server.c daemon/socket/server.h \
	daemon/socket/tcp_socket.c daemon/socket/tcp_socket.h \
	daemon/socket/unix_socket.c daemon/socket/unix_socket.h
