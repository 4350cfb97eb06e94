/* Either a file is refused with its name, or what --check prints of it loads to the same again. */
#include <stdlib.h>
#include <string.h>

#include "conf/config.h"
#include "tests/fuzz/fuzz.h"

static char *load_and_print(const void *bytes, size_t size)
{
	const char *path = fuzz_file(bytes, size);
	struct reason why;
	struct config *config = config_load(path, NULL, 0, &why);
	char *text = NULL;

	if (!config) {
		require(strstr(why.text, path) == why.text);
		return NULL;
	}

	FILE *out = open_memstream(&text, &size);

	config_print(config, out);
	fclose(out);
	config_free(config);
	return text;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *first = load_and_print(data, size);

	if (!first)
		return 0;

	char *second = load_and_print(first, strlen(first));

	require(second && strcmp(first, second) == 0);
	free(second);
	free(first);
	return 0;
}
