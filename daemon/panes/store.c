#include "daemon/panes/store.h"

#include "daemon/support/clock.h"

static const struct span main_name = { "main", 4 };

static struct rect whole_display(const struct store *store)
{
	const struct geometry *geometry = &store->scene->config->module.geometry;

	return (struct rect){ 0, 0, geometry->columns, geometry->rows };
}

static bool is_main(const struct pane *pane)
{
	return pane == pane->screen->main;
}

static bool is_home_screen(const struct direct_screen *screen)
{
	return span_equals(screen->entry.name, "main");
}

struct direct_screen *store_find_screen(const struct store *store, struct span name)
{
	return store ? table_find(&store->screens, name, struct direct_screen, entry) : NULL;
}

static struct pane *find_pane(const struct direct_screen *screen, struct span name)
{
	return screen ? table_find(&screen->panes, name, struct pane, entry) : NULL;
}

static struct pane *find_original_pane(const struct direct_screen *screen, struct span name)
{
	return find_pane(store_find_screen(screen->store->original, screen->entry.name), name);
}

struct pane *store_original_pane(const struct pane *pane)
{
	return find_original_pane(pane->screen, pane->entry.name);
}

static void note_change(struct direct_screen *screen)
{
	screen->blankness = BLANKNESS_UNKNOWN;
	scene_touch(screen->store->scene);
}

static void set_listed(struct direct_screen *screen, bool is_listed)
{
	struct store *store = screen->store;

	if (screen->is_listed == is_listed)
		return;
	store->scene->revision++;
	screen->is_listed = is_listed;
	screen->outlasts_users = false;
	if (!is_home_screen(screen))
		store->screen_count += is_listed ? 1 : -1;
	if (is_listed) {
		table_move_to_end(&store->screens, &screen->entry); /* In the order of turns. */
		scene_add(store->scene, &screen->base);
	} else {
		scene_remove(store->scene, &screen->base);
	}
}

static void forget_settings(struct direct_screen *screen)
{
	screen->base.priority = PRIORITY_INFO;
	screen->base.duration_ms = 0;
	screen->is_from_startup = false;
	screen->backlight = BACKLIGHT_ON;
}

static void set_state(struct pane *pane, enum pane_state state)
{
	struct direct_screen *screen = pane->screen;
	const bool existed = pane_exists(pane);

	screen->store->scene->revision += pane->state != state;
	screen->pane_counts[pane->state]--;
	pane->state = state;
	pane->was_reset = false;
	screen->pane_counts[pane->state]++;
	if (!is_main(pane))
		screen->store->pane_count += pane_exists(pane) - existed;
	if (pane_exists(pane) && !existed) {
		if (!is_main(pane))
			table_move_to_end(&screen->panes, &pane->entry); /* It lies on top. */
		set_listed(screen, true);
	} else if (existed && !pane_exists(pane)) {
		grid_clear(&pane->grid);
		pane->grid.cursor = (struct cursor){ .style = CURSOR_OFF };
	}
	if (existed || pane_exists(pane))
		note_change(screen);
}

/*
 * Takes away the cells and the glyphs. Area and ttl stay, for a client that is still in the pane
 * and draws again. Only pane main goes back to covering the display.
 */
static void empty(struct pane *pane)
{
	pane->screen->store->scene->revision++;
	set_state(pane, PANE_DROPPED);
	palette_release(pane->palette);
	pane->palette = NULL;
	if (is_main(pane)) {
		/* This cannot fail: pane main was made at this size, and keeps the memory. */
		grid_set_area(&pane->grid, whole_display(pane->screen->store), NULL, NULL);
		pane->ttl_ms = 0;
		pane->is_opaque = false;
	}
}

static void remove_pane(struct pane *pane)
{
	pane->screen->pane_counts[pane->state]--;
	table_remove(&pane->screen->panes, &pane->entry);
	pane_free(pane);
}

static void remove_screen(struct direct_screen *screen)
{
	set_listed(screen, false);
	table_for_each(struct pane, pane, &screen->panes, entry)
		remove_pane(pane);
	table_remove(&screen->store->screens, &screen->entry);
	account_free(screen);
}

/*
 * A draft knows of no users but its own selection, so it frees only what the batch has both made
 * and dropped. If it freed a copy, it would copy the original again as if nothing had happened.
 */
static bool draft_needs_screen(const struct direct_screen *screen)
{
	const struct store *original = screen->store->original;

	return original && (screen->is_listed || store_find_screen(original, screen->entry.name));
}

static bool draft_needs_pane(const struct pane *pane)
{
	return pane->screen->store->original &&
	       (pane->state != PANE_DROPPED || store_original_pane(pane));
}

void store_collect_screen(struct direct_screen *screen)
{
	if (screen->users || screen->outlasts_users || screen->is_from_startup ||
	    screen->panes.count > 1 || screen->main->state != PANE_DROPPED ||
	    draft_needs_screen(screen))
		return;
	if (!is_home_screen(screen)) {
		remove_screen(screen);
		return;
	}
	set_listed(screen, false);
	forget_settings(screen);
}

/* Glyphs or a ttl are a sign that another connection is to draw in the pane. */
static bool is_needed(const struct pane *pane)
{
	if (pane->users || draft_needs_pane(pane))
		return true;
	return pane_exists(pane) && (pane->is_opaque || pane->ttl_ms || pane_has_glyphs(pane));
}

static void collect(struct pane *pane)
{
	if (is_needed(pane))
		return;
	empty(pane);
	if (!is_main(pane))
		remove_pane(pane);
}

void store_collect_pane(struct pane *pane)
{
	struct direct_screen *screen = pane->screen;

	collect(pane);
	store_collect_screen(screen);
}

static int64_t expire_panes(struct screen *base, int64_t now_ms)
{
	struct direct_screen *screen = direct_screen_of(base);
	int64_t next_ms = NEVER;

	if (screen->next_expiry_ms > now_ms)
		return screen->next_expiry_ms;
	table_for_each(struct pane, pane, &screen->panes, entry) {
		if (pane_expiry_ms(pane) > now_ms) {
			next_ms = clock_earlier(next_ms, pane_expiry_ms(pane));
			continue;
		}
		set_state(pane, PANE_EXPIRED);
		collect(pane);
		if (!screen->pane_counts[PANE_PRESENT])
			set_listed(screen, false);
	}
	screen->next_expiry_ms = next_ms;
	store_collect_screen(screen);
	return next_ms;
}

static const struct screen_kind direct_kind = {
	.name = "direct",
	.draw = direct_screen_draw,
	.is_blank = direct_screen_is_blank,
	.expire = expire_panes,
};

/* If the pane has to be made, the caller must still give it an area. */
struct pane *store_reach_pane(struct direct_screen *screen, struct span name,
			      struct account *account, struct reason *why)
{
	struct pane *pane = find_pane(screen, name);

	if (pane)
		return pane;

	const struct pane *original = find_original_pane(screen, name);

	if (original) {
		const enum account_mode mode = account_set_mode(account, ACCOUNT_BORROWING);

		pane = pane_copy(original, account, why);
		account_set_mode(account, mode);
	} else {
		pane = pane_new(name, account, why);
	}
	if (!pane)
		return NULL;
	pane->screen = screen;
	table_add(&screen->panes, &pane->entry, span_of(pane->name));
	screen->pane_counts[PANE_DROPPED] += !original;
	return pane;
}

static struct direct_screen *screen_new(struct store *store, struct span name,
					const struct direct_screen *original,
					struct account *account, struct reason *why)
{
	struct direct_screen *screen = account_allocate(account, sizeof *screen, why);

	if (!screen)
		return NULL;
	span_copy(name, screen->name, sizeof screen->name);
	screen->base = (struct screen){ .kind = &direct_kind, .name = span_of(screen->name) };
	screen->store = store;
	screen->next_expiry_ms = NEVER;
	forget_settings(screen);
	table_init(&screen->panes);
	table_add(&store->screens, &screen->entry, screen->base.name);
	screen->main = store_reach_pane(screen, main_name, account, why);
	if (!screen->main || (!original && !grid_set_area(&screen->main->grid, whole_display(store),
							  account, why))) {
		remove_screen(screen);
		return NULL;
	}
	/* No command is refused for a screen's other settings, so a draft does without them. */
	if (original) {
		memcpy(screen->pane_counts, original->pane_counts, sizeof screen->pane_counts);
		screen->is_listed = original->is_listed;
		if (screen->is_listed)
			scene_add(store->scene, &screen->base);
	}
	return screen;
}

struct direct_screen *store_reach_screen(struct store *store, struct span name,
					 struct account *account, struct reason *why)
{
	struct direct_screen *screen = store_find_screen(store, name);
	const struct direct_screen *original = store_find_screen(store->original, name);

	if (screen || !original)
		return screen ? screen : screen_new(store, name, NULL, account, why);

	const enum account_mode mode = account_set_mode(account, ACCOUNT_BORROWING);

	screen = screen_new(store, name, original, account, why);
	account_set_mode(account, mode);
	return screen;
}

bool store_init(struct store *store, struct scene *scene, struct store *original,
		struct account *account, struct reason *why)
{
	*store = (struct store){ .scene = scene, .original = original };
	table_init(&store->screens);
	if (original) {
		store->screen_count = original->screen_count;
		store->pane_count = original->pane_count;
	}

	const struct direct_screen *screen = store_reach_screen(store, main_name, account, why);

	store->home = screen ? screen->main : NULL;
	return screen != NULL;
}

void store_finish(struct store *store)
{
	if (!store->home)
		return;
	table_for_each(struct direct_screen, screen, &store->screens, entry)
		remove_screen(screen);
	store->home = NULL;
}

struct direct_screen *store_open_screen(struct store *store, struct span name,
					struct account *account, struct reason *why)
{
	struct direct_screen *screen = store_reach_screen(store, name, account, why);

	if (!screen)
		return NULL;
	if (!screen->is_listed && !is_home_screen(screen) &&
	    store->screen_count + 1 >= STORE_SCREENS_MAX) {
		reason_set(why, "at the limit of %d screens; drop one", STORE_SCREENS_MAX);
		store_collect_screen(screen);
		return NULL;
	}
	set_listed(screen, true);
	return screen;
}

static bool give_area(struct pane *pane, bool is_new, const struct rect *area,
		      struct account *account, struct reason *why)
{
	const struct store *store = pane->screen->store;
	const struct rect whole = whole_display(store);

	if (!pane_exists(pane) && !is_main(pane) && store->pane_count >= STORE_PANES_MAX)
		return refuse(why, "at the limit of %d panes; drop one", STORE_PANES_MAX);
	if (!area && !is_new)
		return true;
	return grid_set_area(&pane->grid, area ? *area : whole, account, why);
}

bool store_open_pane(struct pane *pane, const struct rect *area, bool is_by_earlier_user,
		     int64_t now_ms, struct account *account, struct reason *why)
{
	struct direct_screen *screen = pane->screen;
	const bool is_new = pane->state == PANE_DROPPED && !(pane->was_reset && is_by_earlier_user);

	if (!give_area(pane, is_new, area, account, why)) {
		if (!pane->grid.cells)
			remove_pane(pane);
		return false;
	}
	if (is_new) {
		pane->ttl_ms = 0;
		pane->is_opaque = false;
	}
	if (!pane_exists(pane)) /* Merely selecting a pane does not keep it from running out. */
		store_note_use(pane, now_ms);
	if (area) {
		screen->store->scene->revision++;
		pane->is_opaque = true;
		note_change(screen);
	}
	return true;
}

void store_note_use(struct pane *pane, int64_t now_ms)
{
	struct direct_screen *screen = pane->screen;

	set_state(pane, PANE_PRESENT);
	pane->used_ms = now_ms;
	screen->next_expiry_ms = clock_earlier(screen->next_expiry_ms, pane_expiry_ms(pane));
}

/* While no screen takes a turn, this one shows, even if only for its cursor or backlight. */
static void make_fallback(struct direct_screen *screen)
{
	struct scene *scene = screen->store->scene;

	if (screen->base.priority != PRIORITY_HIDDEN)
		scene->fallback = &screen->base;
	scene->welcome = NULL;
}

void store_note_drawing(struct pane *pane)
{
	pane->is_opaque = true;
	make_fallback(pane->screen);
}

void store_set_backlight(struct direct_screen *screen, enum backlight backlight)
{
	set_listed(screen, true);
	screen->backlight = backlight;
	screen->outlasts_users |= backlight != BACKLIGHT_ON;
	make_fallback(screen);
	note_change(screen);
}

void store_drop(struct pane *pane)
{
	struct direct_screen *screen = pane->screen;

	empty(pane);
	if (screen->pane_counts[PANE_PRESENT])
		return;
	set_listed(screen, false);
	if (!screen->pane_counts[PANE_EXPIRED]) /* Such a pane may yet bring the screen back. */
		forget_settings(screen);
}

void store_drop_all(struct store *store)
{
	table_for_each(struct direct_screen, screen, &store->screens, entry) {
		table_for_each(struct pane, pane, &screen->panes, entry) {
			const bool was_known = pane->state != PANE_DROPPED || pane->was_reset;

			empty(pane);
			pane->was_reset = was_known && !is_main(pane);
			collect(pane);
		}
		set_listed(screen, false);
		forget_settings(screen);
		store_collect_screen(screen);
	}
}

void store_expire_all(struct store *store)
{
	table_for_each(struct direct_screen, screen, &store->screens, entry)
		expire_panes(&screen->base, NEVER - 1);
}
