#include "daemon/lcdproc/icon.h"
#include "daemon/lcdproc/request.h"
#include "daemon/lcdproc/screen.h"
#include "daemon/lcdproc/widget.h"

/* In each of these, the request's words are the widget's values. */

static int extent(const struct request *request, int index)
{
	return clamp(argument_number(request->words[index]), -EXTENT_MAX, EXTENT_MAX);
}

static bool check_coordinates(const struct request *request, int count)
{
	for (int i = 0; i < count; i++)
		if (!request->words[i].length || !is_digit(request->words[i].bytes[0]))
			return refuse(request->why, "Invalid coordinates: \"%s\" is not 0 or more",
				      EXCERPT(request->words[i]));
	return true;
}

static void set_corner(struct widget *widget, const struct request *request)
{
	widget->view.area = (struct rect){ extent(request, 0) - 1, extent(request, 1) - 1, 1, 1 };
}

static bool set_text(struct label *label, const struct request *request, struct span text)
{
	if (!label_reserve(label, text.length, request->client->account, request->why))
		return false;
	label_set(label, text, client_config(request->client)->lcdproc.charset);
	return true;
}

static bool set_string(struct widget *widget, const struct request *request)
{
	if (!check_coordinates(request, 2) || !set_text(&widget->text, request, request->words[2]))
		return false;
	set_corner(widget, request);
	return true;
}

static bool set_title(struct widget *widget, const struct request *request)
{
	return set_text(&widget->text, request, request->words[0]);
}

/* For a bar or a num, LCDd complains of a wrong number and then succeeds. */
static bool set_bar(struct widget *widget, const struct request *request)
{
	if (!check_coordinates(request, 2))
		request_complain(request);
	set_corner(widget, request);
	widget->value = extent(request, 2);
	return true;
}

static bool set_num(struct widget *widget, const struct request *request)
{
	struct request digit = *request;

	digit.words++;
	if (!check_coordinates(request, 1))
		request_complain(request);
	else if (!check_coordinates(&digit, 1))
		complain(request, "Invalid number: use 0-9, 10 for a colon or 11 for a blank");
	widget->view.area.column = extent(request, 0) - 1;
	widget->value = extent(request, 1);
	return true;
}

static bool set_pbar(struct widget *widget, const struct request *request)
{
	const struct span begin = request->count > 4 ? request->words[4] : span_of("");
	const struct span end = request->count > 5 ? request->words[5] : span_of("");

	if (!check_coordinates(request, 3) ||
	    !label_reserve(&widget->end_text, end.length, request->client->account, request->why) ||
	    !set_text(&widget->text, request, begin))
		return false;
	label_set(&widget->end_text, end, client_config(request->client)->lcdproc.charset);
	set_corner(widget, request);
	widget->view.area.width = extent(request, 2);
	widget->value = clamp(extent(request, 3), 0, PROMILLE_FULL);
	return true;
}

/* PLAY is always LCDproc's icon. For play or Play, a glyph of that name comes first. */
static bool find_icon(const struct lcdproc_client *client, struct span name, struct icon *icon)
{
	if (icon_find(name, span_equals, icon))
		return true;
	icon->palette = client->host->find_glyph(client->session, name, &icon->symbol);
	return icon->palette || icon_find(name, span_equals_ignoring_case, icon);
}

static bool set_icon(struct widget *widget, const struct request *request)
{
	struct icon icon = { 0 };

	if (!check_coordinates(request, 2))
		return false;
	if (!find_icon(request->client, request->words[2], &icon))
		return refuse(request->why, "Invalid icon name \"%s\"", EXCERPT(request->words[2]));
	palette_hold(icon.palette);
	palette_release(widget->icon.palette);
	widget->icon = icon;
	set_corner(widget, request);
	return true;
}

/* Reads LEFT TOP RIGHT BOTTOM, and DIRECTION SPEED after `count` numbers in all. */
static bool read_viewport(const struct request *request, int count, const char *directions,
			  struct viewport *view)
{
	const struct span direction = span_head(request->words[count], 1);
	const int column = extent(request, 0) - 1, row = extent(request, 1) - 1;

	if (!check_coordinates(request, count))
		return false;
	if (!span_consists_of(direction, directions))
		return refuse(request->why, "Invalid direction: use one letter of %s", directions);
	*view = (struct viewport){
		.area = { column, row, extent(request, 2) - column, extent(request, 3) - row },
		.direction = direction.bytes[0],
		.speed = extent(request, count + 1),
	};
	return true;
}

static bool set_scroller(struct widget *widget, const struct request *request)
{
	struct viewport view;

	if (!read_viewport(request, 4, "hvm", &view) ||
	    !set_text(&widget->text, request, request->words[6]))
		return false;
	widget->view = view;
	return true;
}

static bool set_frame(struct widget *widget, const struct request *request)
{
	if (!read_viewport(request, 6, "hv", &widget->view))
		return false;
	widget->view.width = extent(request, 4);
	widget->view.height = extent(request, 5);
	return true;
}

static const struct type {
	const char *name, *usage;
	int count_min, count_max;
	bool (*set)(struct widget *widget, const struct request *request);
} types[] = {
	[WIDGET_STRING] = { "string", "X Y TEXT", 3, 3, set_string },
	[WIDGET_TITLE] = { "title", "TEXT", 1, 1, set_title },
	[WIDGET_HBAR] = { "hbar", "X Y LENGTH", 3, 3, set_bar },
	[WIDGET_VBAR] = { "vbar", "X Y LENGTH", 3, 3, set_bar },
	[WIDGET_PBAR] = { "pbar", "X Y WIDTH PROMILLE [BEGIN [END]]", 4, 6, set_pbar },
	[WIDGET_ICON] = { "icon", "X Y NAME", 3, 3, set_icon },
	[WIDGET_SCROLLER] = { "scroller", "LEFT TOP RIGHT BOTTOM h|v|m SPEED TEXT", 7, 7,
			      set_scroller },
	[WIDGET_FRAME] = { "frame", "LEFT TOP RIGHT BOTTOM WIDTH HEIGHT h|v SPEED", 8, 8,
			   set_frame },
	[WIDGET_NUM] = { "num", "X DIGIT", 2, 2, set_num },
};

static struct widget *find_widget(const struct lcdproc_screen *screen, struct span id)
{
	return table_find(&screen->widgets, id, struct widget, entry);
}

bool answer_widget_set(const struct request *request)
{
	const struct lcdproc_screen *screen = request_screen(request);
	struct widget *widget = screen ? find_widget(screen, request->words[1]) : NULL;
	struct request values = *request;

	if (!widget)
		return screen && refuse(request->why, "Unknown widget id");

	const struct type *type = &types[widget->type];

	values.words += 2;
	values.count -= 2;
	if (values.count < type->count_min || values.count > type->count_max)
		return refuse(request->why, "Wrong number of arguments: a %s takes %s", type->name,
			      type->usage);
	if (!type->set(widget, &values))
		return false;
	widget->is_set = true;
	lcdproc_screen_touch(screen);
	return request_succeed(request);
}

static bool read_type(const struct request *request, enum widget_type *type)
{
	for (size_t i = 0; i < COUNT_OF(types); i++) {
		if (span_equals(request->words[2], types[i].name)) {
			*type = (enum widget_type)i;
			return true;
		}
	}
	return refuse(request->why, "Invalid widget type \"%s\"", EXCERPT(request->words[2]));
}

static bool read_frame(const struct request *request, const struct lcdproc_screen *screen,
		       struct widget **frame)
{
	*frame = NULL;
	if (request->count < 4 || !span_equals(argument_without_dash(request->words[3]), "in"))
		return true;
	if (request->count < 5)
		return refuse(request->why, "Specify a frame to place widget in");
	*frame = find_widget(screen, request->words[4]);
	if (!*frame || (*frame)->type != WIDGET_FRAME)
		return refuse(request->why, "Error finding frame \"%s\"",
			      EXCERPT(request->words[4]));
	return true;
}

/* LCDd takes an id twice, but widget_set only ever finds the first. */
bool answer_widget_add(const struct request *request)
{
	struct lcdproc_screen *screen = request_screen(request);
	enum widget_type type;
	struct widget *frame;

	if (!screen || !read_type(request, &type) || !read_frame(request, screen, &frame))
		return false;
	if (!find_widget(screen, request->words[1]) &&
	    !widget_new(screen, request->words[1], type, frame, request->why))
		return false;
	return request_succeed(request);
}

bool answer_widget_del(const struct request *request)
{
	struct lcdproc_screen *screen = request_screen(request);
	struct widget *widget = screen ? find_widget(screen, request->words[1]) : NULL;

	if (!widget)
		return screen && refuse(request->why, "Unknown widget id");
	widget_free(widget, screen);
	lcdproc_screen_touch(screen);
	return request_succeed(request);
}
