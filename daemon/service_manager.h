/* Tells systemd that the daemon is ready, or why it is not. */
#pragma once

#include <stdbool.h>

/* Whether we were started as a unit of Type=notify. If not, the reports do nothing. */
bool service_manager_is_present(void);

/* `systemctl start` returns on this report. `systemctl status` shows the text. */
void service_manager_report_ready(const char *status);
void service_manager_report_status(const char *status);
