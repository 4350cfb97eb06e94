#include "daemon/sessions/pool.h"

#include "daemon/support/clock.h"

bool pool_judge_token(struct session_pool *pool, const struct peer *peer, struct span token,
		      struct verdict *verdict, struct reason *why)
{
	const int64_t now_ms = clock_now_ms();

	if (access_delay_ms(&pool->access, peer, now_ms) > TOKEN_QUEUE_MS_MAX)
		return refuse(why, "too many wrong tokens from this address; try again later");
	verdict->is_right = access_try_token(&pool->access, peer, token, now_ms);
	verdict->delay_ms = access_delay_ms(&pool->access, peer, now_ms);
	if (!verdict->is_right) {
		pool->counts.wrong_tokens++;
		log_limited(&pool->log_limit, "%s: wrong token", peer->text);
	}
	return true;
}
