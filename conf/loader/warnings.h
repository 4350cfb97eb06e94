/* Settings that are valid, but probably not what their author meant. */
#pragma once

#include "conf/loader/loader.h"

/* Each prints lines of the form "FILE:LINE: warning: ...". */
void warn_of_settings(const struct loader *loader, FILE *out);
void warn_of_library_glyphs(const struct loader *loader, FILE *out);
void warn_of_startup_glyphs(const struct config *config, struct span commands, FILE *out);
