/* Notices a file that was read while it was still being written, by how it ends. */
#pragma once

#include "conf/config.h"
#include "conf/ini/inifile.h"

struct file_ending file_ending_of(const struct settings *settings);

/* Whether the setting that came last in an earlier file is anywhere in this one. */
bool file_ending_is_reached(const struct file_ending *earlier, const struct settings *settings);
