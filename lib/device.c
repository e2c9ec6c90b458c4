// SPDX-License-Identifier: LGPL-2.1-or-later
/* What start-up has found and settled: the device, and the timing of its cycles. */
#include "netlink.h"

void iol_device_parse(struct iolink_device *device, struct nlattr *nest)
{
	struct nlattr *attrs[IOLINK_A_DEVICE_MAX + 1];

	nla_parse_nested(attrs, IOLINK_A_DEVICE_MAX, nest, NULL);
	for (int type = 0; type <= IOLINK_A_DEVICE_MAX; type++) {
		device->present[type] = attrs[type];
		device->numbers[type] = iol_attr_number(attrs[type]);
	}
	nla_memcpy(device->page1, attrs[IOLINK_A_DEVICE_PAGE1], sizeof(device->page1));
}

void iol_timing_parse(struct iolink_timing *timing, struct nlattr *nest)
{
	struct nlattr *attrs[IOLINK_A_TIMING_MAX + 1];

	nla_parse_nested(attrs, IOLINK_A_TIMING_MAX, nest, NULL);
	for (int type = 0; type <= IOLINK_A_TIMING_MAX; type++)
		timing->numbers[type] = iol_attr_number(attrs[type]);
}

static int mseq(const struct iolink_device *device, int type)
{
	return device->present[type] ? (int)device->numbers[type] : -1;
}

/**
 * iolink_device_get_vendor_id() - tell who made the device
 * @device: the device of a snapshot
 *
 * Return: the VendorID, of 16 bits.
 */
uint32_t iolink_device_get_vendor_id(const struct iolink_device *device)
{
	return device->numbers[IOLINK_A_DEVICE_VENDOR_ID];
}

/**
 * iolink_device_get_device_id() - tell what kind of device it is
 * @device: the device of a snapshot
 *
 * Return: the DeviceID, of 24 bits.
 */
uint32_t iolink_device_get_device_id(const struct iolink_device *device)
{
	return device->numbers[IOLINK_A_DEVICE_DEVICE_ID];
}

/**
 * iolink_device_get_function_id() - get the FunctionID
 * @device: the device of a snapshot
 *
 * Return: its 16 bits.
 */
uint32_t iolink_device_get_function_id(const struct iolink_device *device)
{
	return device->numbers[IOLINK_A_DEVICE_FUNCTION_ID];
}

/**
 * iolink_device_get_revision() - get the protocol revision
 * @device: the device of a snapshot
 *
 * Return: 0x10 for V1.0, 0x11 for V1.1.
 */
uint8_t iolink_device_get_revision(const struct iolink_device *device)
{
	return device->numbers[IOLINK_A_DEVICE_REVISION];
}

/**
 * iolink_device_get_rate() - get the transmission rate
 * @device: the device of a snapshot
 *
 * Return: COM1, COM2 or COM3.
 */
enum iolink_rate iolink_device_get_rate(const struct iolink_device *device)
{
	return device->numbers[IOLINK_A_DEVICE_RATE];
}

/**
 * iolink_device_get_min_cycle_us() - get the shortest cycle that the device allows
 * @device: the device of a snapshot
 *
 * Return: microseconds, or 0 if the device does not say.
 */
uint32_t iolink_device_get_min_cycle_us(const struct iolink_device *device)
{
	return device->numbers[IOLINK_A_DEVICE_MIN_CYCLE_US];
}

/**
 * iolink_device_has_isdu() - tell whether the device has parameters beyond the two pages
 * @device: the device of a snapshot
 *
 * Return: true if it has ISDU.
 */
bool iolink_device_has_isdu(const struct iolink_device *device)
{
	return device->numbers[IOLINK_A_DEVICE_ISDU];
}

/**
 * iolink_device_has_sio() - tell whether the device can work as a plain switch
 * @device: the device of a snapshot
 *
 * Return: true if it has the SIO mode.
 */
bool iolink_device_has_sio(const struct iolink_device *device)
{
	return device->numbers[IOLINK_A_DEVICE_SIO];
}

/**
 * iolink_device_get_pdin_len() - get the length of the input
 * @device: the device of a snapshot
 *
 * Return: octets on the wire, 0 to 32.
 */
size_t iolink_device_get_pdin_len(const struct iolink_device *device)
{
	return device->numbers[IOLINK_A_DEVICE_PDIN_LEN];
}

/**
 * iolink_device_get_pdout_len() - get the length of the output
 * @device: the device of a snapshot
 *
 * Return: octets on the wire, 0 to 32.
 */
size_t iolink_device_get_pdout_len(const struct iolink_device *device)
{
	return device->numbers[IOLINK_A_DEVICE_PDOUT_LEN];
}

/**
 * iolink_device_get_pdin_bits() - get the width of the input
 * @device: the device of a snapshot
 *
 * Return: bits, as the device states them.
 */
uint32_t iolink_device_get_pdin_bits(const struct iolink_device *device)
{
	return device->numbers[IOLINK_A_DEVICE_PDIN_BITS];
}

/**
 * iolink_device_get_pdout_bits() - get the width of the output
 * @device: the device of a snapshot
 *
 * Return: bits, as the device states them.
 */
uint32_t iolink_device_get_pdout_bits(const struct iolink_device *device)
{
	return device->numbers[IOLINK_A_DEVICE_PDOUT_BITS];
}

/**
 * iolink_device_get_preoperate_mseq() - get the M-sequence type of PREOPERATE
 * @device: the device of a snapshot
 *
 * Return: an &enum iolink_mseq, or -1 for a V1.0 device.
 */
int iolink_device_get_preoperate_mseq(const struct iolink_device *device)
{
	return mseq(device, IOLINK_A_DEVICE_PREOPERATE_MSEQ);
}

/**
 * iolink_device_get_operate_mseq() - get the M-sequence type of OPERATE
 * @device: the device of a snapshot
 *
 * Return: an &enum iolink_mseq, or -1 if the device states an undefined combination.
 */
int iolink_device_get_operate_mseq(const struct iolink_device *device)
{
	return mseq(device, IOLINK_A_DEVICE_OPERATE_MSEQ);
}

/**
 * iolink_device_get_preoperate_od_len() - get the room for on-request data in PREOPERATE
 * @device: the device of a snapshot
 *
 * Return: octets in each M-sequence.
 */
size_t iolink_device_get_preoperate_od_len(const struct iolink_device *device)
{
	return device->numbers[IOLINK_A_DEVICE_PREOPERATE_OD_LEN];
}

/**
 * iolink_device_get_operate_od_len() - get the room for on-request data in OPERATE
 * @device: the device of a snapshot
 *
 * Return: octets in each M-sequence.
 */
size_t iolink_device_get_operate_od_len(const struct iolink_device *device)
{
	return device->numbers[IOLINK_A_DEVICE_OPERATE_OD_LEN];
}

/**
 * iolink_device_get_page1() - get direct parameter page 1 as it was read at start-up
 * @device: the device of a snapshot
 *
 * Return: %IOLINK_PAGE_LEN octets.
 */
const uint8_t *iolink_device_get_page1(const struct iolink_device *device)
{
	return device->page1;
}

/**
 * iolink_timing_get_cycle_us() - get the cycle that the device was told
 * @timing: the timing of a snapshot
 *
 * Return: microseconds.
 */
uint32_t iolink_timing_get_cycle_us(const struct iolink_timing *timing)
{
	return timing->numbers[IOLINK_A_TIMING_CYCLE_US];
}

/**
 * iolink_timing_get_period_ns() - get the cycle as measured
 * @timing: the timing of a snapshot
 *
 * Return: nanoseconds, averaged over recent cycles.
 */
uint32_t iolink_timing_get_period_ns(const struct iolink_timing *timing)
{
	return timing->numbers[IOLINK_A_TIMING_PERIOD_NS];
}

/**
 * iolink_timing_get_pacing() - tell what starts the cycles
 * @timing: the timing of a snapshot
 *
 * Return: the host or the transceiver.
 */
enum iolink_pacing iolink_timing_get_pacing(const struct iolink_timing *timing)
{
	return timing->numbers[IOLINK_A_TIMING_PACING];
}

/**
 * iolink_timing_get_multiple() - get the cycle of a synchronous port
 * @timing: the timing of a snapshot
 *
 * Return: base periods; 0 for a port that runs freely.
 */
uint32_t iolink_timing_get_multiple(const struct iolink_timing *timing)
{
	return timing->numbers[IOLINK_A_TIMING_MULTIPLE];
}

/**
 * iolink_timing_is_in_sync() - tell whether a synchronous port keeps its deadlines
 * @timing: the timing of a snapshot
 *
 * Return: true if it does.
 */
bool iolink_timing_is_in_sync(const struct iolink_timing *timing)
{
	return timing->numbers[IOLINK_A_TIMING_IN_SYNC];
}

/**
 * iolink_timing_is_bus_overloaded() - tell whether the bus to the transceiver is too slow
 * @timing: the timing of a snapshot
 *
 * Return: true if it cannot carry the cycles of all its operating ports.
 */
bool iolink_timing_is_bus_overloaded(const struct iolink_timing *timing)
{
	return timing->numbers[IOLINK_A_TIMING_BUS_OVERLOADED];
}
