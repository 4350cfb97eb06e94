/* USB devices through the kernel's own interfaces: sysfs to find one, and usbfs to talk to it. */
#pragma once

#include <stdint.h>

#include "backends/options.h"
#include "protocol/reason.h"

#define USB_NODES_FOLDER "/dev/bus/usb"

enum { USB_MATCHES_MAX = 16, USB_NODE_SIZE = 32 };

struct usb_device {
	char port[USB_PORT_SIZE]; /* Its name in sysfs, which says where it is plugged in. */
	char node[USB_NODE_SIZE]; /* This changes each time that it is plugged in. */
	unsigned release;	  /* Its version, in binary-coded decimal. */
};

struct usb_matches {
	int count;
	struct usb_device devices[USB_MATCHES_MAX];
};

/* Lists the devices with that id in the order of their ports. It opens and wakes none. */
void usb_find(uint16_t vendor, uint16_t product, struct usb_matches *matches);

/*
 * Opens a device, and claims its first interface for this process alone. Returns a descriptor, or
 * -1 with errno and a reason. ENOENT means that the device is not there.
 */
int usb_claim(const struct usb_device *device, struct reason *why);

/* Vendor requests on the control endpoint. They set errno when they fail. */
bool usb_send(int descriptor, uint8_t request, uint16_t value, uint16_t index);
bool usb_read(int descriptor, uint8_t request, uint8_t *answer, uint16_t size);
