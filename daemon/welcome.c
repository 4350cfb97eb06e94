#include "daemon/welcome.h"

#include <unistd.h>

#include "daemon/scene/poster.h"
#include "protocol/encoding.h"

struct sign {
	int length;
	struct ink inks[ROWS_MAX * (COLUMNS_MAX + 1)];
};

static void sign_add(struct sign *sign, struct ink ink)
{
	if (sign->length < (int)COUNT_OF(sign->inks))
		sign->inks[sign->length++] = ink;
}

/* Starts a new row whenever one is full. */
static void sign_add_text(struct sign *sign, const char *text, int width)
{
	struct span rest = span_of(text);

	for (int column = 0; rest.length; column++) {
		if (column && column % width == 0)
			sign_add(sign, ink_of_character('\n'));
		sign_add(sign, ink_of_character(character_take(&rest)));
	}
}

/* The first network address, if there is one, and the machine's name in place of "any". */
static struct address_text address_to_show(const struct addresses *listen)
{
	struct address address = listen->items[0];

	for (int i = 1; i < listen->count && address.is_path; i++)
		if (!listen->items[i].is_path)
			address = listen->items[i];
	if (!strcmp(address.name, "*") || !strcmp(address.name, "0.0.0.0") ||
	    !strcmp(address.name, "::"))
		gethostname(address.name, sizeof address.name - 1);
	return address_format(&address);
}

struct screen *welcome_new(struct scene *scene, struct account *account, struct reason *why)
{
	const struct geometry *geometry = &scene->config->module.geometry;
	const struct address_text address = address_to_show(&scene->config->server.listen);
	struct sign sign;

	sign.length = 0;
	if ((int)strlen(address.text) <= (geometry->rows - 1) * geometry->columns)
		sign_add_text(&sign, "lcdmux\n", geometry->columns + 1);
	sign_add_text(&sign, address.text, geometry->columns);
	return poster_new(scene, (struct inks){ sign.inks, sign.length }, POSTER_ROWS, account,
			  why);
}
