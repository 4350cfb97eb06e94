#include "daemon/panes/selection.h"

enum { CLAIMS_EXAMINED_FOR_EACH_NEW = 16 };

/* What a user refers to: a pane and its screen, or a screen alone. */
struct target {
	struct direct_screen *screen;
	struct pane *pane;
};

struct claim {
	struct table_entry entry; /* Its name is the bytes of `target`. */
	struct target target;
	bool is_provisional; /* Only a batch that is not yet committed has used it. */
};

static void hold(struct target target)
{
	if (target.screen)
		target.screen->users++;
	if (target.pane)
		target.pane->users++;
}

static void release(struct target target)
{
	if (!target.screen)
		return;
	target.screen->users--;
	if (!target.pane) {
		store_collect_screen(target.screen);
		return;
	}
	target.pane->users--;
	store_collect_pane(target.pane);
}

/*
 * What being in a pane keeps. A client comes to be in a pane main without asking for it, and until
 * it draws there it must not keep another client's ttl or area alive.
 */
static struct target target_of_being_in(struct pane *pane)
{
	if (pane == pane->screen->store->home)
		return (struct target){ 0 };
	return (struct target){ pane->screen, pane == pane->screen->main ? NULL : pane };
}

static void move_to(struct selection *selection, struct pane *pane)
{
	hold(target_of_being_in(pane));
	if (selection->pane)
		release(target_of_being_in(selection->pane));
	selection->pane = pane;
	selection->at = (struct position){ 0, 0 };
	selection->has_claimed_pane = false;
}

static struct span name_of(const struct target *target)
{
	return (struct span){ (const char *)target, sizeof *target };
}

static struct claim *find_claim(const struct selection *selection, struct target target)
{
	return table_find(&selection->claims, name_of(&target), struct claim, entry);
}

/* Without memory there is no claim. A client must still be able to select a pane and drop it. */
static void add_claim(struct selection *selection, struct target target, bool is_provisional)
{
	struct claim *claim = find_claim(selection, target);
	struct reason why;

	if (claim) {
		claim->is_provisional &= is_provisional;
		table_move_to_end(&selection->claims, &claim->entry);
	} else if ((claim = account_allocate(selection->account, sizeof *claim, &why))) {
		claim->target = target;
		claim->is_provisional = is_provisional;
		table_add(&selection->claims, &claim->entry, name_of(&claim->target));
		selection->new_claim_count++;
		hold(target);
	}
}

static void remove_claim(struct selection *selection, struct claim *claim)
{
	const struct target target = claim->target;

	table_remove(&selection->claims, &claim->entry);
	account_free(claim);
	release(target);
}

/* A draft claims the original, which must still be known if it runs out before the commit. */
static void claim(struct selection *selection, struct target target)
{
	if (!selection->original) {
		add_claim(selection, target, false);
		return;
	}

	const struct target original = {
		store_find_screen(target.screen->store->original, target.screen->entry.name),
		target.pane ? store_original_pane(target.pane) : NULL,
	};

	if (!original.screen)
		return;

	const enum account_mode mode = account_set_mode(selection->account, ACCOUNT_BORROWING);

	add_claim(selection->original, original, true);
	account_set_mode(selection->account, mode);
}

static void claim_pane(struct selection *selection)
{
	if (!selection->has_claimed_pane)
		claim(selection, (struct target){ selection->pane->screen, selection->pane });
	selection->has_claimed_pane = true;
}

void selection_init(struct selection *selection, struct store *store, struct account *account)
{
	*selection = (struct selection){ .account = account, .pane = store->home };
	table_init(&selection->claims);
}

bool selection_init_draft(struct selection *selection, struct store *draft,
			  struct selection *original, struct reason *why)
{
	const struct pane *start = original->pane;
	struct direct_screen *screen =
		store_reach_screen(draft, start->screen->entry.name, original->account, why);
	struct pane *pane =
		screen ? store_reach_pane(screen, start->entry.name, original->account, why) : NULL;

	selection_init(selection, draft, original->account);
	selection->original = original;
	if (!pane)
		return false;
	move_to(selection, pane);
	selection->at = original->at;
	if (pane != screen->main)
		claim_pane(selection);
	return true;
}

void selection_release_claims(struct selection *selection)
{
	table_for_each(struct claim, claim, &selection->claims, entry)
		remove_claim(selection, claim);
	selection->has_claimed_pane = false;
}

void selection_finish(struct selection *selection)
{
	if (!selection->pane)
		return;
	selection_release_claims(selection);
	release(target_of_being_in(selection->pane));
	selection->pane = NULL;
}

bool selection_open_screen(struct selection *selection, struct span name, struct reason *why)
{
	struct direct_screen *screen =
		store_open_screen(selection->pane->screen->store, name, selection->account, why);

	if (!screen)
		return false;
	claim(selection, (struct target){ screen, NULL });
	move_to(selection, screen->main);
	return true;
}

bool selection_open_pane(struct selection *selection, struct span name, const struct rect *area,
			 int64_t now_ms, struct reason *why)
{
	struct pane *pane = store_open_pane(selection->pane->screen, name, area, now_ms,
					    selection->account, why);

	if (!pane)
		return false;
	move_to(selection, pane);
	claim_pane(selection);
	return true;
}

/* Whoever just happens to be in pane main has not asked for the ttl with which it last ran out. */
static void shed_foreign_ttl(const struct selection *selection)
{
	struct pane *pane = selection->pane;

	if (pane->state != PANE_EXPIRED || pane != pane->screen->main)
		return;

	const struct claim *claim = find_claim(selection, (struct target){ pane->screen, pane });

	if (!claim || claim->is_provisional)
		pane->ttl_ms = 0;
}

void selection_note_use(struct selection *selection, int64_t now_ms)
{
	shed_foreign_ttl(selection);
	store_note_use(selection->pane, now_ms);
	claim_pane(selection);
}

void selection_note_drawing(struct selection *selection, int64_t now_ms)
{
	selection_note_use(selection, now_ms);
	store_note_drawing(selection->pane);
}

void selection_set_ttl(struct selection *selection, int ttl_ms, int64_t now_ms)
{
	selection_note_use(selection, now_ms);
	selection->pane->ttl_ms = ttl_ms;
	store_note_use(selection->pane, now_ms);
}

static void remove_claim_on(struct selection *selection, struct target target)
{
	struct claim *claim = find_claim(selection, target);

	if (claim)
		remove_claim(selection, claim);
}

void selection_drop_pane(struct selection *selection)
{
	struct pane *pane = selection->pane;
	struct direct_screen *screen = pane->screen;

	store_drop(pane);
	remove_claim_on(selection, (struct target){ screen, pane });
	if (screen->is_listed) {
		move_to(selection, screen->main);
		return;
	}
	remove_claim_on(selection, (struct target){ screen, NULL });
	move_to(selection, screen->store->home);
}

static bool has_gone(struct target target)
{
	return target.pane ? !pane_exists(target.pane) : !target.screen->is_listed;
}

/* It looks at only a few claims each time, and moves those that it keeps out of the way. */
void selection_trim(struct selection *selection)
{
	size_t budget = selection->new_claim_count * CLAIMS_EXAMINED_FOR_EACH_NEW;

	selection->new_claim_count = 0;
	if (budget > selection->claims.count)
		budget = selection->claims.count;
	for (; budget && account_is_nearly_full(selection->account); budget--) {
		struct claim *oldest =
			container_of(selection->claims.entries.next, struct claim, entry.link);

		if (has_gone(oldest->target) && oldest->target.pane != selection->pane)
			remove_claim(selection, oldest);
		else
			table_move_to_end(&selection->claims, &oldest->entry);
	}
}
