#include "conf/lcdd.h"

#include "conf/error.h"

bool lcdd_import(const char *path, FILE *out, struct config_error *error)
{
	(void)out;
	return reject(error, ((struct origin){ path, 0 }), "importing is not written yet");
}
