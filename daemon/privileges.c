#include "daemon/privileges.h"

#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "daemon/service_manager.h"
#include "daemon/support/log.h"

bool privileges_drop(const char *user, struct reason *why)
{
	if (!user[0])
		return true;

	const struct passwd *entry = getpwnam(user);

	/* A file imported from LCDd names a user, and must work under our unprivileged unit too. */
	if (service_manager_is_present() && geteuid() != 0) {
		if (!entry || entry->pw_uid != geteuid())
			log_line("user = %s is ignored, as the service already runs without root",
				 user);
		return true;
	}
	if (!entry)
		return refuse(why, "user: there is no user '%s'", user);

	const uid_t uid = entry->pw_uid;
	const gid_t gid = entry->pw_gid;

	if (getuid() == uid && geteuid() == uid)
		return true;
	if (initgroups(user, gid) < 0 || setgid(gid) < 0 || setuid(uid) < 0)
		return refuse(why, "user: cannot become '%s': %s; start as root, or as that user",
			      user, strerror(errno));
	prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
	return true;
}

void privileges_allow_files(unsigned count)
{
	struct rlimit limit;

	if (getrlimit(RLIMIT_NOFILE, &limit) < 0 || limit.rlim_cur >= count)
		return;
	limit.rlim_cur = limit.rlim_max < count ? limit.rlim_max : count;
	setrlimit(RLIMIT_NOFILE, &limit);
}
