#include <stdlib.h>

#include "daemon/lcdproc/client.h"

struct lcdproc *lcdproc_new(struct scene *scene)
{
	struct lcdproc *lcdproc = calloc(1, sizeof *lcdproc);

	if (lcdproc)
		lcdproc->scene = scene;
	return lcdproc;
}

void lcdproc_free(struct lcdproc *lcdproc)
{
	free(lcdproc);
}

void lcdproc_press(struct lcdproc *lcdproc, struct span key, int64_t now_ms)
{
	struct scene *scene = lcdproc->scene;
	const struct config *config = scene->config;

	if (span_equals(key, config->lcdproc.keys[KEY_ROLE_PREVIOUS])) {
		scene_step(scene, DIRECTION_BACK, now_ms);
	} else if (span_equals(key, config->lcdproc.keys[KEY_ROLE_NEXT])) {
		scene_step(scene, DIRECTION_FORWARD, now_ms);
	} else if (span_equals(key, config->lcdproc.keys[KEY_ROLE_HOLD])) {
		scene->is_held = !scene->is_held;
		scene_touch(scene);
	}
}
