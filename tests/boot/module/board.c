// SPDX-License-Identifier: MIT
/*
 * A board for the boot test: one I2C adapter and one GPIO chip, which log what is written to them.
 * It is controlled through the files in /sys/kernel/debug/board.
 */
#include <linux/debugfs.h>
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/vmalloc.h>

enum { LOG_CAPACITY = 8 << 20, LINE_COUNT = 24, BUS_NUMBER = 1 };

/* Its lines are "i2c ADDRESS BYTE..." and "gpio LEVELS", in hex. Writing 0 to log_size clears it.
 */
static struct debugfs_blob_wrapper log;
static DEFINE_SPINLOCK(lock);

/* The caller holds the lock. */
static __printf(1, 2) void log_add(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	log.size += vscnprintf(log.data + log.size, LOG_CAPACITY - log.size, format, arguments);
	va_end(arguments);
}

static u32 i2c_address = 0x27; /* The only one that answers. */
static u32 i2c_functionality = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
static u32 i2c_write_max = U16_MAX;
static struct i2c_adapter adapter;
static bool is_adapter_plugged;

static void log_write(const struct i2c_msg *message)
{
	int i;

	spin_lock(&lock);
	log_add("i2c %02x", message->addr);
	for (i = 0; i < message->len; i++)
		log_add(" %02x", message->buf[i]);
	log_add("\n");
	spin_unlock(&lock);
}

/* The kernel turns SMBus calls into these messages too, so the log shows the bytes on the wire. */
static int transfer(struct i2c_adapter *unused, struct i2c_msg *messages, int count)
{
	struct i2c_msg *message;

	for (message = messages; message < messages + count; message++) {
		if (message->len > i2c_write_max)
			return -EINVAL;
		if (message->addr != i2c_address)
			return -ENXIO;
		if (message->flags & I2C_M_RD)
			memset(message->buf, 0xFF, message->len);
		else
			log_write(message);
	}
	return count;
}

static u32 get_functionality(struct i2c_adapter *unused)
{
	return i2c_functionality;
}

static int plug_adapter(void *unused, u64 is_plugged)
{
	static const struct i2c_algorithm algorithm = { .master_xfer = transfer,
							.functionality = get_functionality };

	if (is_adapter_plugged)
		i2c_del_adapter(&adapter); /* It waits until every descriptor is closed. */
	is_adapter_plugged = false;
	if (!is_plugged)
		return 0;
	adapter = (struct i2c_adapter){
		.owner = THIS_MODULE, .algo = &algorithm, .name = "board", .nr = BUS_NUMBER
	};
	is_adapter_plugged = i2c_add_numbered_adapter(&adapter) == 0;
	return is_adapter_plugged ? 0 : -EBUSY;
}
DEFINE_DEBUGFS_ATTRIBUTE(adapter_file, NULL, plug_adapter, "%llu\n");

static unsigned long outputs, inputs;
static unsigned int edges[LINE_COUNT]; /* Those on which each line interrupts. */
static struct gpio_chip chip;
static bool is_chip_plugged;
/* Linux 6.1 crashes on adding a chip with names once another was removed while in use. */
static bool has_line_names;

static void set_lines(struct gpio_chip *unused, unsigned long *mask, unsigned long *levels)
{
	spin_lock(&lock);
	outputs = (outputs & ~*mask) | (*levels & *mask);
	log_add("gpio %lx\n", outputs);
	spin_unlock(&lock);
}

static void set_line(struct gpio_chip *unused, unsigned int offset, int level)
{
	unsigned long mask = BIT(offset), levels = level ? mask : 0;

	set_lines(&chip, &mask, &levels);
}

static int get_line(struct gpio_chip *unused, unsigned int offset)
{
	return test_bit(offset, &inputs);
}

static int make_input(struct gpio_chip *unused, unsigned int offset)
{
	return 0;
}

static int make_output(struct gpio_chip *unused, unsigned int offset, int level)
{
	set_line(&chip, offset, level);
	return 0;
}

static int choose_edges(struct irq_data *data, unsigned int type)
{
	edges[irqd_to_hwirq(data)] = type;
	return 0;
}

static void ignore_masking(struct irq_data *data)
{
}

static int drive_inputs(void *unused, u64 levels)
{
	const unsigned long changed = inputs ^ levels;
	unsigned int offset;

	inputs = levels;
	for_each_set_bit(offset, &changed,
			 LINE_COUNT) if (edges[offset] &
					 (levels & BIT(offset) ? IRQ_TYPE_EDGE_RISING
							       : IRQ_TYPE_EDGE_FALLING))
		generic_handle_domain_irq_safe(chip.irq.domain, offset);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(inputs_file, NULL, drive_inputs, "%llu\n");

static int plug_chip(void *unused, u64 is_plugged)
{
	static const struct irq_chip interrupts = {
		.name = "board",
		.irq_mask = ignore_masking,
		.irq_unmask = ignore_masking,
		.irq_set_type = choose_edges,
		.flags = IRQCHIP_IMMUTABLE,
		GPIOCHIP_IRQ_RESOURCE_HELPERS,
	};
	static char texts[LINE_COUNT][sizeof "GPIO99"];
	static const char *names[LINE_COUNT];
	int i;

	if (is_chip_plugged)
		gpiochip_remove(&chip);
	is_chip_plugged = false;
	if (!is_plugged)
		return 0;
	for (i = 0; i < LINE_COUNT; i++) {
		snprintf(texts[i], sizeof texts[i], "GPIO%d", i);
		names[i] = texts[i];
		edges[i] = IRQ_TYPE_NONE;
	}
	outputs = 0;
	chip = (struct gpio_chip){
		.label = "pinctrl-board",
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = LINE_COUNT,
		.names = has_line_names ? names : NULL,
		.get = get_line,
		.set = set_line,
		.set_multiple = set_lines,
		.direction_input = make_input,
		.direction_output = make_output,
		.irq = { .handler = handle_simple_irq, .default_type = IRQ_TYPE_NONE },
	};
	gpio_irq_chip_set_chip(&chip.irq, &interrupts);
	is_chip_plugged = gpiochip_add_data(&chip, NULL) == 0;
	return is_chip_plugged ? 0 : -EBUSY;
}
DEFINE_DEBUGFS_ATTRIBUTE(chip_file, NULL, plug_chip, "%llu\n");

/* The adapter is there from the start, as on a real board. The module is never unloaded. */
static int __init board_init(void)
{
	struct dentry *folder;

	log.data = vmalloc(LOG_CAPACITY);
	if (!log.data)
		return -ENOMEM;
	folder = debugfs_create_dir("board", NULL);
	debugfs_create_blob("log", 0400, folder, &log);
	debugfs_create_ulong("log_size", 0600, folder, &log.size);
	debugfs_create_x32("i2c_address", 0600, folder, &i2c_address);
	debugfs_create_x32("i2c_functionality", 0600, folder, &i2c_functionality);
	debugfs_create_u32("i2c_write_max", 0600, folder, &i2c_write_max);
	debugfs_create_bool("gpio_has_names", 0600, folder, &has_line_names);
	debugfs_create_file_unsafe("i2c_plugged", 0200, folder, NULL, &adapter_file);
	debugfs_create_file_unsafe("gpio_plugged", 0200, folder, NULL, &chip_file);
	debugfs_create_file_unsafe("gpio_inputs", 0200, folder, NULL, &inputs_file);
	return plug_adapter(NULL, true);
}
module_init(board_init);

MODULE_DESCRIPTION("A logging I2C adapter and GPIO chip for lcdmux's boot test");
MODULE_LICENSE("Dual MIT/GPL");
