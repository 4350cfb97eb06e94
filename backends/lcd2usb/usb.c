#include "backends/lcd2usb/usb.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/usb/ch9.h>
#include <linux/usbdevice_fs.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "backends/device.h"

#define DEVICES_FOLDER "/sys/bus/usb/devices"

enum { REQUEST_TIMEOUT_MS = 1000 };

/* Returns 0 if there is no such attribute, as for the interfaces that are listed among devices. */
static unsigned read_attribute(const char *port, const char *name, int base)
{
	char path[sizeof DEVICES_FOLDER + 2 * (size_t)USB_PORT_SIZE], text[16] = "";

	snprintf(path, sizeof path, DEVICES_FOLDER "/%s/%s", port, name);
	int descriptor = open(path, O_RDONLY | O_CLOEXEC);
	const bool is_read = descriptor >= 0 && read(descriptor, text, sizeof text - 1) > 0;

	device_close(&descriptor);
	return is_read ? (unsigned)strtoul(text, NULL, base) : 0;
}

static bool describe(struct usb_device *device, const char *port, uint16_t vendor, uint16_t product)
{
	if (strlen(port) >= sizeof device->port)
		return false;
	memcpy(device->port, port, strlen(port) + 1);
	if (read_attribute(device->port, "idVendor", 16) != vendor ||
	    read_attribute(device->port, "idProduct", 16) != product)
		return false;
	snprintf(device->node, sizeof device->node, USB_NODES_FOLDER "/%03hu/%03hu",
		 (unsigned short)read_attribute(device->port, "busnum", 10),
		 (unsigned short)read_attribute(device->port, "devnum", 10));
	device->release = read_attribute(device->port, "bcdDevice", 16);
	return true;
}

static int compare_ports(const void *a, const void *b)
{
	return strcmp(((const struct usb_device *)a)->port, ((const struct usb_device *)b)->port);
}

void usb_find(uint16_t vendor, uint16_t product, struct usb_matches *matches)
{
	DIR *folder = opendir(DEVICES_FOLDER);

	matches->count = 0;
	if (!folder)
		return;
	for (const struct dirent *entry;
	     matches->count < USB_MATCHES_MAX && (entry = readdir(folder));)
		matches->count +=
			describe(&matches->devices[matches->count], entry->d_name, vendor, product);
	closedir(folder);
	qsort(matches->devices, (size_t)matches->count, sizeof *matches->devices, compare_ports);
}

int usb_claim(const struct usb_device *device, struct reason *why)
{
	int descriptor = device_open(device->node, O_RDWR, "is " USB_NODES_FOLDER " mounted?", why);
	unsigned interface = 0;

	if (descriptor < 0 || ioctl(descriptor, USBDEVFS_CLAIMINTERFACE, &interface) == 0)
		return descriptor;
	const int error = errno;

	if (error == EBUSY)
		reason_set(why,
			   "the device at USB port %s is in use by another lcdmuxd or some other "
			   "program",
			   device->port);
	else
		reason_set(why, "cannot claim the device at USB port %s: %s", device->port,
			   strerror(error));
	device_close(&descriptor);
	errno = error;
	return -1;
}

static bool transfer(int descriptor, struct usbdevfs_ctrltransfer *request)
{
	request->bRequestType |= USB_TYPE_VENDOR | USB_RECIP_DEVICE;
	request->timeout = REQUEST_TIMEOUT_MS;
	const int size = ioctl(descriptor, USBDEVFS_CONTROL, request);

	if (size >= 0 && size != request->wLength)
		errno = EPROTO;
	return size == request->wLength;
}

bool usb_send(int descriptor, uint8_t request, uint16_t value, uint16_t index)
{
	return transfer(descriptor, &(struct usbdevfs_ctrltransfer){ .bRequestType = USB_DIR_OUT,
								     .bRequest = request,
								     .wValue = value,
								     .wIndex = index });
}

bool usb_read(int descriptor, uint8_t request, uint8_t *answer, uint16_t size)
{
	memset(answer, 0, size);
	return transfer(descriptor, &(struct usbdevfs_ctrltransfer){ .bRequestType = USB_DIR_IN,
								     .bRequest = request,
								     .wLength = size,
								     .data = answer });
}
