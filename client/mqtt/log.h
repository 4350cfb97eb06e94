/* The bridge's lines on standard error. */
#pragma once

/* Prints one line. Control characters, which a publisher may have chosen, become '?'. */
__attribute__((format(printf, 1, 2))) void log_line(const char *format, ...);
