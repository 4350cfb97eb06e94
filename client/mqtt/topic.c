#include "client/mqtt/topic.h"

#include <stdio.h>

struct topic topic_of(const char *panel, const char *subtopic)
{
	struct topic topic;

	snprintf(topic.text, sizeof topic.text, "lcdmux/%s/%s", panel, subtopic);
	return topic;
}

const char *topic_subtopic(const char *topic, const char *panel)
{
	const struct topic prefix = topic_of(panel, "");
	const size_t length = strlen(prefix.text);

	return strncmp(topic, prefix.text, length) == 0 ? topic + length : NULL;
}

bool subtopic_is_output(const char *subtopic)
{
	static const char *const outputs[] = {
		SUBTOPIC_AVAILABLE,	   SUBTOPIC_TEXT,	 SUBTOPIC_KEY,
		SUBTOPIC_ERRORS,	   SUBTOPIC_LIGHT_STATE, SUBTOPIC_LIGHT_MODE,
		SUBTOPIC_BRIGHTNESS_STATE,
	};

	for (size_t i = 0; i < COUNT_OF(outputs); i++)
		if (strcmp(subtopic, outputs[i]) == 0)
			return true;
	return false;
}
