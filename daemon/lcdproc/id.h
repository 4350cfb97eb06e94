/* The names that clients give to their screens, widgets, menu items and keys. */
#pragma once

#include "daemon/support/account.h"

enum { ID_LENGTH_MAX = 255 };

/*
 * Allocates a struct that ends with its id at `offset`, and points `id` at that copy, which ends
 * with a NUL. Events repeat an id, so one that is too long or not printable is refused.
 */
void *allocate_with_id(struct account *account, size_t offset, struct span *id, struct reason *why);
