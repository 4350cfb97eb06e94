/* Gives a fuzz target each file that is named, where there is no libFuzzer to do so. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "tests/fuzz/fuzz.h"

static void replay(const char *path)
{
	FILE *file = fopen(path, "rb");
	struct stat status;

	require(file && fstat(fileno(file), &status) == 0);

	/* Of the exact size, so that a sanitizer sees any reading past the end. */
	const size_t size = (size_t)status.st_size;
	uint8_t *data = malloc(size);

	require(data && fread(data, 1, size, file) == size);
	fclose(file);
	fprintf(stderr, "%s\n", path);
	LLVMFuzzerTestOneInput(data, size);
	free(data);
}

int main(int argc, char **argv)
{
	require(argc > 1);
	for (int i = 1; i < argc; i++)
		replay(argv[i]);
	return EXIT_SUCCESS;
}
