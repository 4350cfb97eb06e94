/* One direct command, from the arguments. */
#include "client/modes.h"
#include "client/wording.h"

enum outcome run_direct(struct link *link)
{
	const struct options *options = link->options;
	struct wording wording;
	struct reason why;

	if (!wording_of_arguments(&wording, options->words, options->word_count, options->is_markup,
				  &why))
		return fail(OUTCOME_MISUSED, "%s", why.text);

	const enum lcdmux_status status = lcdmux_command(link->lcd, "%s", wording.line);

	for (struct span rest = span_of(lcdmux_data(link->lcd)); rest.length;)
		report_data(span_take(&rest, '\n'));
	return link_outcome(link, status);
}
