#include "daemon/values/live_text.h"

#include <sys/param.h>

#include "daemon/glyphs/graphemes.h"
#include "protocol/text.h"

int live_text_field_count(struct live_text text)
{
	int count = 0;

	for (int i = 0; text.fields && i < text.symbols.count; i++)
		count += symbol_kind(text.symbols.items[i]) == SYMBOL_FIELD;
	return count;
}

int live_text_width(struct live_text text)
{
	int width = 0;

	if (!text.fields)
		return text.symbols.count;
	for (int i = 0; i < text.symbols.count; i++) {
		const struct field *field = live_text_field(text, i);

		if (field && !field->has_fixed_width)
			return WIDTH_VARIES;
		width += field ? field->width : 1;
	}
	return width;
}

struct symbols live_text_render(struct live_text text, const struct readings *readings, int room,
				struct rendered_text *rendered)
{
	int length = 0;

	if (!live_text_field_count(text))
		return text.symbols;
	for (int i = 0; i < text.symbols.count && length < room; i++) {
		const struct field *field = live_text_field(text, i);

		if (!field)
			rendered->cells[length++] = text.symbols.items[i];
		else if (readings)
			length += field_render(field, readings, room - length,
					       &rendered->cells[length]);
		else
			length += field_render_sample(field, &rendered->cells[length]);
	}
	return (struct symbols){ rendered->cells, MIN(length, room) };
}

struct palette *glyph_scope_palette(const struct glyph_scope *scope, struct reason *why)
{
	if (!*scope->palette)
		*scope->palette = palette_new(scope->account, why);
	return *scope->palette;
}

struct glyph *glyph_scope_find(const struct glyph_scope *scope, struct span name,
			       struct reason *why)
{
	struct palette *palette = glyph_scope_palette(scope, why);

	return palette ? library_find_for(scope->library, palette, name, scope->account, why)
		       : NULL;
}

struct parser {
	const struct glyph_scope *scope;
	struct text_buffer *buffer;
	uint32_t field_count;
	struct reason *why;
};

static bool read_glyph(const struct parser *parser, struct span name, symbol_t *symbol)
{
	const struct glyph_scope *scope = parser->scope;
	const struct glyph *glyph = scope->palette
					    ? glyph_scope_find(scope, name, parser->why)
					    : library_find(scope->library, name, parser->why);

	if (glyph)
		*symbol = symbol_of(scope->palette ? SYMBOL_GLYPH : SYMBOL_LIBRARY_GLYPH,
				    glyph->index);
	return glyph != NULL;
}

static bool read_field(struct parser *parser, struct span source, symbol_t *symbol)
{
	if (parser->field_count == TEXT_FIELDS_MAX)
		return refuse(parser->why, "a text has a limit of %d fields", TEXT_FIELDS_MAX);
	*symbol = symbol_of(SYMBOL_FIELD, parser->field_count);
	return field_parse(source, &parser->buffer->fields[parser->field_count++], parser->why);
}

static bool read_escape(struct parser *parser, const struct token *token, symbol_t *symbol)
{
	if (token->kind == TOKEN_GLYPH)
		return read_glyph(parser, token->name, symbol);
	if (token->kind == TOKEN_FIELD)
		return read_field(parser, token->name, symbol);
	*symbol = token->kind == TOKEN_NEWLINE ? '\n' : symbol_of(SYMBOL_ROM_CODE, token->code);
	return true;
}

/* Every token takes at least a byte of the line, so the symbols cannot overflow. */
bool live_text_parse(struct live_text *text, struct span source, const struct glyph_scope *scope,
		     struct text_buffer *buffer, struct reason *why)
{
	struct parser parser = { scope, buffer, 0, why };
	struct text reader = text_open(source);
	const struct span plain = text_take_plain(&reader);
	symbol_t *run = buffer->symbols; /* The characters since the last escape. */
	size_t run_length = 0;

	for (; run_length < plain.length; run_length++)
		run[run_length] = (symbol_t)plain.bytes[run_length];
	if (!reader.rest.length) {
		*text = (struct live_text){ .symbols = { run, (int)run_length } };
		return true;
	}
	for (struct token token; text_next(&reader, &token, why);) {
		if (token.kind == TOKEN_CHARACTER) {
			run[run_length++] = token.code;
			continue;
		}
		run += graphemes_reduce(run, run_length);
		run_length = 0;
		if (token.kind == TOKEN_END) {
			text->symbols =
				(struct symbols){ buffer->symbols, (int)(run - buffer->symbols) };
			text->fields = parser.field_count ? buffer->fields : NULL;
			return true;
		}
		if (!read_escape(&parser, &token, run++))
			return false;
	}
	return false;
}
