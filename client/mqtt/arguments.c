#include "client/mqtt/arguments.h"

#include "client/mqtt/config.h"
#include "conf/ini/guess.h"

enum { HELP_INDENT = 28 };

struct flag {
	const char *name;
	const char *operand; /* As the help names it. NULL if the flag takes none. */
	const char *help;
	const char *section, *key, *value; /* What it sets. `value` stands in for an operand. */
	enum action action;
};

static const struct flag flags[] = {
	{ "--config", "FILE", .help = "read settings from FILE; flags override them" },
	{ "--broker", "HOST:PORT", "the broker; by default localhost", "broker", .key = "address" },
	{ "--name", "NAME", "the panel's name; by default the machine's", "panel", .key = "name" },
	{ "--server", "ADDRESS", "lcdmuxd; by default localhost:13666", "panel", .key = "server" },
	{ "--map", "VALUE=TOPIC[#JSON.PATH][,ttl=SECONDS]", "make a value of any topic; may repeat",
	  .section = MAP_SECTION },
	{ "--user", "NAME", "log in to the broker", "broker", .key = "user" },
	{ "--password-file", "FILE", "with the password in FILE", "broker",
	  .key = "password_file" },
	{ "--tls", NULL, "encrypt, and verify the broker", "broker", "tls", .value = "on" },
	{ "--ca-file", "FILE", "trust this authority, not the system's", "broker",
	  .key = "ca_file" },
	{ "--cert-file", "FILE", "show the broker this certificate", "broker", .key = "cert_file" },
	{ "--key-file", "FILE", "the certificate's private key", "broker", .key = "key_file" },
	{ "--token-file", "FILE", "the token that lcdmuxd asks for", "panel", .key = "token_file" },
	{ "--no-commands", NULL, "refuse the commands topic", "panel", "commands", .value = "off" },
	{ "--scroll", NULL, "scroll rows that are too long", "panel", "scroll", .value = "on" },
	{ "--notify-seconds", "SECONDS", "how long an alert shows; by default 10", "panel",
	  .key = "notify_seconds" },
	{ "--no-discovery", NULL, "do not announce the panel to Home Assistant", "home_assistant",
	  "discovery", .value = "off" },
	{ "--remove", NULL, "remove the panel from Home Assistant, and exit",
	  .action = ACTION_REMOVE },
	{ "--check", NULL, "print the settings or their first fault, and exit",
	  .action = ACTION_CHECK },
	{ "--help", NULL, "print this, and exit", .action = ACTION_HELP },
	{ "--version", NULL, "print the version, and exit", .action = ACTION_VERSION },
};

static const struct flag *find_flag(struct span name, struct reason *why)
{
	struct guess guess = { 0 };

	if (span_equals(name, "-c"))
		name = span_of("--config");
	if (span_equals(name, "-h"))
		name = span_of("--help");
	for (size_t i = 0; i < COUNT_OF(flags); i++) {
		if (span_equals(name, flags[i].name))
			return &flags[i];
		guess_consider(&guess, name, flags[i].name);
	}
	reason_set(why, "unknown flag '%s'; %s %s%s", EXCERPT(name),
		   guess.word ? "did you mean" : "see", guess.word ? guess.word : "--help",
		   guess.word ? "?" : "");
	return NULL;
}

static bool apply_flag(struct arguments *arguments, const struct flag *flag, const char *operand,
		       struct reason *why)
{
	if (flag->action != ACTION_RUN) {
		/* --remove must not act when a flag beside it promises to change nothing. */
		if (arguments->action == ACTION_RUN || flag->action != ACTION_REMOVE)
			arguments->action = flag->action;
		return true;
	}
	if (!flag->section) {
		if (arguments->config_path)
			return refuse(why, "%s was given twice", flag->name);
		arguments->config_path = operand;
		return true;
	}

	struct span value = span_of(operand);
	const struct span key = flag->key ? span_of(flag->key) : span_trim(span_take(&value, '='));
	const struct setting setting = {
		.origin = { flag->name, 0 },
		.section = span_of(flag->section),
		.key = key,
		.value = flag->key ? value : span_trim(value),
	};

	return settings_add(&arguments->settings, setting, why);
}

bool arguments_parse(struct arguments *arguments, int count, char **words, struct reason *why)
{
	for (int i = 1; i < count; i++) {
		const char *equals = strchr(words[i], '=');
		const struct flag *flag =
			find_flag((struct span){ words[i], strcspn(words[i], "=") }, why);

		if (!flag)
			return false;
		if (!flag->operand && equals)
			return refuse(why, "%s takes no value", flag->name);
		if (flag->operand && !equals && (++i == count || strncmp(words[i], "--", 2) == 0))
			return refuse(why, "%s needs %s", flag->name, flag->operand);

		const char *operand = equals ? equals + 1 : words[i];

		if (!apply_flag(arguments, flag, flag->value ? flag->value : operand, why))
			return false;
	}
	return true;
}

void arguments_print_help(FILE *out)
{
	fputs("Usage: lcdmux-mqtt [FLAG...]\n"
	      "Puts an lcdmux display on an MQTT broker, under lcdmux/NAME/. See "
	      "lcdmux-mqtt(1).\n\n",
	      out);
	for (size_t i = 0; i < COUNT_OF(flags); i++) {
		int column = fprintf(out, "  %s %s", flags[i].name,
				     flags[i].operand ? flags[i].operand : "");

		if (column >= HELP_INDENT) {
			fputc('\n', out);
			column = 0;
		}
		fprintf(out, "%*s%s\n", HELP_INDENT - column, "", flags[i].help);
	}
}
