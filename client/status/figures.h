/* Readings as text. Each has a greatest width, so that a screen can keep a place for it. */
#pragma once

enum { READING_TEXT_SIZE = 256 };

/* Of at most 3 characters. `whole` must be more than 0. */
void format_percentage(double part, double whole, char text[READING_TEXT_SIZE]);

/* Of at most 4 characters: 0.52, 12.3 or 123. */
void format_load(double load, char text[READING_TEXT_SIZE]);

/* Of at most 4 characters: 340, 1.2k or 56M. A k is 1,000. */
void format_byte_rate(double bytes_per_second, char text[READING_TEXT_SIZE]);

/* Of at most 7 characters: 12m, 4h 12m, 99d 23h or 365d. */
void format_uptime(double seconds, char text[READING_TEXT_SIZE]);
