/* Options and an orderly close for the sockets of clients. */
#pragma once

/* For an option that is an int, and whose failure does no harm. */
void socket_set_option(int descriptor, int level, int name, int value);

/* Sets an accepted socket up for short replies, and to notice a peer that has vanished. */
void socket_tune(int descriptor);

/* Closes an accepted socket so that its last replies still arrive, though some input is unread. */
void socket_close(int descriptor);

/* As socket_close(), for a descriptor that somebody else is about to close. */
void socket_finish(int descriptor);
