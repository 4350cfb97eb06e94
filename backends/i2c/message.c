#include "backends/i2c/message.h"

#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "backends/i2c/addresses.h"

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

/* Fills the piece with a register, if there is one, and bytes from `first` on. Returns its size. */
static int cut_piece(const struct message *message, int first, int size_max, uint8_t *piece)
{
	const int header = message->reg != NO_REGISTER;
	const int rest = header + message->count - first;
	const int size = rest < size_max ? rest : size_max;

	piece[0] = (uint8_t)message_register(message, first);
	memcpy(&piece[header], &message->bytes[first], (size_t)(size - header));
	return size;
}

bool message_send(struct adapter *adapter, const struct message *message, struct reason *why)
{
	if (!adapter_select(adapter, adapter->options->i2c.address, why))
		return false;
	for (int first = 0; first < message->count;) {
		uint8_t piece[WRITE_BYTES_MAX];
		const int size = cut_piece(message, first, adapter->limit.bytes, piece);

		if (write_piece(adapter, piece, size)) {
			write_limit_succeeded(&adapter->limit, size);
			first += size - (message->reg != NO_REGISTER);
			continue;
		}
		const enum write_remedy remedy = write_limit_failed(&adapter->limit, size, errno);

		if (remedy != REMEDY_RESEND) {
			adapter->is_worth_retrying = remedy == REMEDY_RESTART;
			return adapter_explain_failure(adapter, why);
		}
	}
	return true;
}

bool message_to_light(struct adapter *adapter, uint8_t reg, uint8_t value, struct reason *why)
{
	const uint8_t piece[] = { reg, value };

	return adapter_select(adapter, address_of_light(adapter->options), why) &&
	       (write_piece(adapter, piece, sizeof piece) || adapter_explain_failure(adapter, why));
}

bool message_read(struct adapter *adapter, int reg, uint8_t *value, struct reason *why)
{
	union i2c_smbus_data data = { 0 };
	struct i2c_smbus_ioctl_data call = { I2C_SMBUS_READ, (uint8_t)reg,
					     reg == NO_REGISTER ? I2C_SMBUS_BYTE
								: I2C_SMBUS_BYTE_DATA,
					     &data };

	if (!adapter_select(adapter, adapter->options->i2c.address, why))
		return false;
	if (ioctl(adapter->descriptor, I2C_SMBUS, &call) < 0)
		return adapter_explain_failure(adapter, why);
	*value = data.byte;
	return true;
}
