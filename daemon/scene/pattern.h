/* The test pattern, which shows a module's rows, controllers and ROM. */
#pragma once

#include "daemon/drawing/canvas.h"

void pattern_draw(const struct geometry *geometry, const struct canvas *canvas);
