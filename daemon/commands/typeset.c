#include "daemon/commands/typeset.h"

#include "daemon/commands/client.h"
#include "daemon/glyphs/graphemes.h"
#include "protocol/text.h"

const struct glyph *call_find_glyph(const struct call *call, struct span name)
{
	struct palette *palette = grid_palette(call_grid(call), call->account, call->why);

	return palette ? palette_find(palette, name, call_scene(call)->config, call->account,
				      call->why)
		       : NULL;
}

static void add_characters(struct galley *galley, size_t count)
{
	count = graphemes_reduce(galley->characters, count);
	for (size_t i = 0; i < count; i++)
		galley->inks[galley->count++] = ink_of_character(galley->characters[i]);
}

static bool add_escape(const struct call *call, struct galley *galley, const struct token *token)
{
	struct ink *ink = &galley->inks[galley->count++];

	*ink = ink_of_character('\n');
	if (token->kind == TOKEN_ROM_CODE)
		ink->cell = (struct cell){ .kind = CELL_ROM_CODE, .rom_code = token->code };
	if (token->kind == TOKEN_GLYPH)
		ink->glyph = call_find_glyph(call, token->name);
	return token->kind != TOKEN_GLYPH || ink->glyph;
}

/* Every token takes at least a byte of the line, so neither array can overflow. */
struct galley *typeset(struct call *call)
{
	struct galley *galley = call->client->daemon->galley;
	struct text text = text_open(call->rest);
	size_t count = 0;

	galley->count = 0;
	for (struct token token; text_next(&text, &token, call->why);) {
		if (token.kind == TOKEN_CHARACTER) {
			galley->characters[count++] = token.code;
			continue;
		}
		add_characters(galley, count);
		count = 0;
		if (token.kind == TOKEN_END)
			return galley;
		if (!add_escape(call, galley, &token))
			return NULL;
	}
	return NULL;
}
