#include "backends/i2c/adapter.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "backends/device.h"

enum { PIECE_MIN = 2 }; /* A register and a byte. */

static int device_tree_khz(int descriptor)
{
	struct stat status;
	char path[96];
	uint32_t hertz = 0;

	if (fstat(descriptor, &status) < 0)
		return 0;
	snprintf(path, sizeof path, "/sys/dev/char/%u:%u/device/of_node/clock-frequency",
		 major(status.st_rdev), minor(status.st_rdev));
	int file = open(path, O_RDONLY | O_CLOEXEC);

	if (file >= 0 && read(file, &hertz, sizeof hertz) != sizeof hertz)
		hertz = 0;
	device_close(&file);
	return (int)((be32toh(hertz) + 999ULL) / 1000);
}

static bool learn_functions(struct adapter *adapter, struct reason *why)
{
	const char *path = adapter->options->i2c.device;
	unsigned long functions = 0;

	if (ioctl(adapter->descriptor, I2C_FUNCS, &functions) < 0)
		return refuse(why, "%s is not an I2C adapter: %s", path, strerror(errno));
	adapter->functions = functions;
	if (functions & I2C_FUNC_I2C)
		adapter->piece_max = 1 + MESSAGE_BYTES_MAX;
	else if (functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)
		adapter->piece_max = 1 + I2C_SMBUS_BLOCK_MAX;
	else if (functions & I2C_FUNC_SMBUS_WRITE_BYTE_DATA)
		adapter->piece_max = PIECE_MIN;
	else if (functions & I2C_FUNC_SMBUS_WRITE_BYTE &&
		 adapter->options->i2c.expander == EXPANDER_PCF8574)
		adapter->piece_max = 1;
	else
		return refuse(why, "%s offers no kind of write that the module takes", path);
	return true;
}

static bool select_address(struct adapter *adapter, struct reason *why)
{
	const struct module_options *options = adapter->options;

	if (ioctl(adapter->descriptor, I2C_SLAVE, (unsigned long)options->i2c.address) == 0)
		return true;
	return refuse(why, "cannot use address 0x%02X on %s: %s", options->i2c.address,
		      options->i2c.device,
		      errno == EBUSY
			      ? "a kernel driver holds it; unbind that, or remove its overlay"
			      : strerror(errno));
}

bool adapter_open(struct adapter *adapter, const struct module_options *options, struct reason *why)
{
	*adapter = (struct adapter){ .options = options, .bus_khz = options->i2c.bus_khz };
	adapter->descriptor = device_open(options->i2c.device, O_RDWR,
					  "enable I2C (dtparam=i2c_arm=on on a Raspberry Pi) and "
					  "run modprobe i2c-dev; i2cdetect -l lists the buses",
					  why);
	if (adapter->descriptor < 0)
		return false;
	if (!adapter->bus_khz)
		adapter->bus_khz = device_tree_khz(adapter->descriptor);
	if (learn_functions(adapter, why) && select_address(adapter, why))
		return true;
	adapter_close(adapter);
	return false;
}

void adapter_close(struct adapter *adapter)
{
	device_close(&adapter->descriptor);
}

bool adapter_reopen(struct adapter *adapter, struct reason *why)
{
	return adapter->descriptor >= 0 || adapter_open(adapter, adapter->options, why);
}

/* Where else such a module is often found. */
static int other_address(const struct module_options *options)
{
	const int address = options->i2c.address;

	if (options->i2c.expander == EXPANDER_PCF8574)
		return address == 0x27 ? 0x3F : 0x27;
	if (options->i2c.expander != EXPANDER_NONE)
		return address == 0x20 ? 0x27 : 0x20;
	if (options->controller == CONTROLLER_US2066)
		return address == 0x3C ? 0x3D : 0x3C;
	return address == 0x3E ? 0x3F : 0x3E;
}

/* The descriptor is kept while its node exists: without privileges it might not open again. */
static bool explain_failure(struct adapter *adapter, struct reason *why)
{
	const struct module_options *options = adapter->options;
	const int error = errno;
	struct stat status;

	if (fstat(adapter->descriptor, &status) == 0 && status.st_nlink == 0) {
		adapter_close(adapter);
		return refuse(why, "%s has gone; plug the adapter in again", options->i2c.device);
	}
	return refuse(why,
		      "no answer from 0x%02X on %s: %s; check the wires and power, or try "
		      "address = 0x%02X",
		      options->i2c.address, options->i2c.device, strerror(error),
		      other_address(options));
}

/* On the wire, an SMBus write is its command byte and then its data, just as in I2C. */
static bool write_smbus(const struct adapter *adapter, const uint8_t *bytes, int count)
{
	union i2c_smbus_data data = { 0 };
	struct i2c_smbus_ioctl_data call = { I2C_SMBUS_WRITE, bytes[0], I2C_SMBUS_BYTE, &data };
	const uint8_t twice[] = { bytes[0], bytes[0] };

	/* Only a PCF8574 gets a lone byte, and it does not mind having that again. */
	if (count == 1 && !(adapter->functions & I2C_FUNC_SMBUS_WRITE_BYTE)) {
		bytes = twice;
		count = 2;
	}
	if (count == 2 && adapter->functions & I2C_FUNC_SMBUS_WRITE_BYTE_DATA) {
		call.size = I2C_SMBUS_BYTE_DATA;
		data.byte = bytes[1];
	} else if (count > 1) {
		call.size = I2C_SMBUS_I2C_BLOCK_DATA;
		data.block[0] = (uint8_t)(count - 1);
		memcpy(&data.block[1], &bytes[1], (size_t)count - 1);
	}
	return ioctl(adapter->descriptor, I2C_SMBUS, &call) == 0;
}

static bool write_piece(const struct adapter *adapter, const uint8_t *bytes, int count)
{
	if (!(adapter->functions & I2C_FUNC_I2C))
		return write_smbus(adapter, bytes, count);
	errno = EIO; /* For a short write. */
	return write(adapter->descriptor, bytes, (size_t)count) == count;
}

/* Returns how many of the message's bytes went, from `first` on, or -1 with errno. */
static int send_piece(const struct adapter *adapter, const struct message *message, int first)
{
	uint8_t piece[1 + MESSAGE_BYTES_MAX] = { (uint8_t)message_register(message, first) };
	const int header = message->reg != NO_REGISTER;
	const int rest = header + message->count - first;
	const int size = rest < adapter->piece_max ? rest : adapter->piece_max;

	memcpy(&piece[header], &message->bytes[first], (size_t)(size - header));
	return write_piece(adapter, piece, size) ? size - header : -1;
}

bool adapter_send(struct adapter *adapter, const struct message *message, struct reason *why)
{
	for (int first = 0; first < message->count;) {
		const int sent = send_piece(adapter, message, first);

		/* An adapter refuses what is too long for it before any of it is sent. */
		if (sent >= 0)
			first += sent;
		else if (errno == EOPNOTSUPP && adapter->piece_max / 2 >= PIECE_MIN)
			adapter->piece_max /= 2;
		else
			return explain_failure(adapter, why);
	}
	return true;
}

bool adapter_read(struct adapter *adapter, int reg, uint8_t *value, struct reason *why)
{
	union i2c_smbus_data data = { 0 };
	struct i2c_smbus_ioctl_data call = { I2C_SMBUS_READ, (uint8_t)reg,
					     reg == NO_REGISTER ? I2C_SMBUS_BYTE
								: I2C_SMBUS_BYTE_DATA,
					     &data };

	if (ioctl(adapter->descriptor, I2C_SMBUS, &call) < 0)
		return explain_failure(adapter, why);
	*value = data.byte;
	return true;
}
