#include "client/mqtt/json_field.h"

#include <json.h>
#include <malloc.h>
#include <stdlib.h>

#include "client/mqtt/map.h"
#include "protocol/words.h"

enum { LARGE_PAYLOAD_BYTES = 2048 };

/* json-c stands for JSON's null with a null pointer, so success is told apart from the result. */
static bool parse(struct span payload, struct json_object **root, struct reason *why)
{
	/* json-c would stop at it, and ignore the rest. */
	if (span_find(payload, '\0') < payload.length)
		return refuse(why, "'%s' is not JSON: it holds a NUL", EXCERPT(payload));

	struct json_tokener *tokener = json_tokener_new();

	if (!tokener)
		return refuse(why, "out of memory");
	json_tokener_set_flags(tokener, JSON_TOKENER_STRICT);
	*root = json_tokener_parse_ex(tokener, payload.bytes, (int)payload.length);
	if (json_tokener_get_error(tokener) == json_tokener_continue)
		*root = json_tokener_parse_ex(tokener, "", 1); /* A NUL ends the input. */

	const enum json_tokener_error error = json_tokener_get_error(tokener);

	json_tokener_free(tokener);
	return error == json_tokener_success ||
	       refuse(why, "'%s' is not JSON: %s", EXCERPT(payload),
		      json_tokener_error_desc(error));
}

static bool is_path_separator(char byte)
{
	return byte == '.' || byte == '[';
}

static bool step_into_array(struct json_object **node, struct span *path)
{
	const bool has_bracket = span_strip_ignoring_case(path, "[");
	size_t length = 0;

	while (length < path->length && !is_path_separator(path->bytes[length]) &&
	       path->bytes[length] != ']')
		length++;

	const struct span digits = span_head(*path, length);

	*path = span_skip(*path, length);
	if (!span_consists_of(digits, DECIMAL_DIGITS) ||
	    has_bracket != span_strip_ignoring_case(path, "]"))
		return false;

	const size_t index = (size_t)digits_value(digits, 10);

	if (index >= json_object_array_length(*node))
		return false;
	*node = json_object_array_get_idx(*node, index);
	return true;
}

/* Takes the longest key that the path starts with. */
static bool step_into_object(struct json_object **node, struct span *path)
{
	char key[MAP_PATH_SIZE];
	struct json_object *member;

	for (size_t length = path->length; length; length--) {
		if (length < path->length && !is_path_separator(path->bytes[length]))
			continue;
		if (span_copy(span_head(*path, length), key, sizeof key) &&
		    json_object_object_get_ex(*node, key, &member)) {
			*node = member;
			*path = span_skip(*path, length);
			return true;
		}
	}
	return false;
}

static bool follow(struct json_object **node, struct span path)
{
	while (path.length) {
		const bool is_array = json_object_is_type(*node, json_type_array);

		if (!(is_array ? step_into_array(node, &path) : step_into_object(node, &path)))
			return false;
		span_strip_ignoring_case(&path, ".");
	}
	return true;
}

static bool copy_field(struct json_object *node, const char *path, char **text, struct reason *why)
{
	if (!follow(&node, span_of(path)))
		return refuse(why, "the JSON has no field %s", path);
	if (json_object_is_type(node, json_type_object) ||
	    json_object_is_type(node, json_type_array))
		return refuse(why, "%s is an %s; name one of its parts", path,
			      json_type_to_name(json_object_get_type(node)));
	*text = strdup(node ? json_object_get_string(node) : "");
	return *text || refuse(why, "out of memory");
}

/* A tree can be 300 times as large as its JSON, and glibc would keep that memory for good. */
static void return_memory_after(struct span payload)
{
#ifdef __GLIBC__
	if (payload.length > LARGE_PAYLOAD_BYTES)
		malloc_trim(0);
#else
	(void)payload;
#endif
}

char *json_field_read(struct span payload, const char *path, struct reason *why)
{
	struct json_object *root = NULL;
	char *text = NULL;

	if (parse(payload, &root, why))
		copy_field(root, path, &text, why);
	json_object_put(root);
	return_memory_after(payload);
	return text;
}
