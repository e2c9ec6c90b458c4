// SPDX-License-Identifier: GPL-2.0
/*
 * The settings of a port: defaults, limits, and their netlink attributes
 */
#include <net/genetlink.h>

#include "port.h"

#define QUIET	 IOLINK_EFFECT_NOTIFY
#define RESTART	 (IOLINK_EFFECT_RESTART | IOLINK_EFFECT_DISTURB)
#define POWER	 (IOLINK_EFFECT_POWER | IOLINK_EFFECT_DISTURB)
#define FAILSAFE (IOLINK_EFFECT_FAILSAFE | IOLINK_EFFECT_DISTURB)

/**
 * struct setting - a number in &struct iolink_config
 * @attr: its netlink attribute
 * @offset: of its field
 * @effects: of a change
 * @is_octet: the attribute is a u8
 * @may_be_zero: also below @min
 * @cap: what a port needs to change it
 * @min: the least value, if there is a @range
 * @max: the greatest
 * @range: the refusal of a value outside them; NULL where the policy has checked
 */
struct setting {
	u16 attr;
	u16 offset;
	u8 effects;
	bool is_octet;
	bool may_be_zero;
	u32 cap;
	u32 min;
	u32 max;
	const char *range;
};

#define SETTING(name, field, effect)                                                   \
	.attr = IOLINK_A_PORT_##name, .offset = offsetof(struct iolink_config, field), \
	.effects = (effect)
#define RANGE(what, least, most, unit) \
	.min = (least), .max = (most), .range = what " must be " #least " to " #most unit

static const struct setting settings[] = {
	{ SETTING(MODE, mode, RESTART) },
	{ SETTING(CYCLE_US, cycle_us, RESTART), RANGE("the cycle", 400, 132800, " us, or 0"),
	  .may_be_zero = true },
	{ SETTING(POWER, power, RESTART), .is_octet = true, .cap = IOLINK_CAP_POWER },
	{ SETTING(CLASS_B_POWER, class_b_power, IOLINK_EFFECT_DISTURB), .is_octet = true,
	  .cap = IOLINK_CAP_CLASS_B_POWER },
	{ SETTING(EXPECT_VENDOR_ID, vendor_id, RESTART), RANGE("the VendorID", 0, 65535, "") },
	{ SETTING(EXPECT_DEVICE_ID, device_id, RESTART), RANGE("the DeviceID", 0, 16777215, "") },
	{ SETTING(EXPECT_REVISION, revision, RESTART), RANGE("the revision", 0x10, 0x11, ", or 0"),
	  .is_octet = true, .may_be_zero = true },
	{ SETTING(GATE, gate, RESTART), .is_octet = true },
	{ SETTING(FAILSAFE, failsafe, FAILSAFE) },
	{ SETTING(ISDU_TIMEOUT_MS, isdu_timeout_ms, QUIET),
	  RANGE("the ISDU timeout", 100, 60000, " ms") },
	{ SETTING(SLOW_DEVICE, slow_device, RESTART), .is_octet = true,
	  .cap = IOLINK_CAP_SLOW_DEVICE },
	{ SETTING(LPLUS_BLANKING_US, lplus_blanking_us, POWER), .cap = IOLINK_CAP_LPLUS_TUNING },
	{ SETTING(LPLUS_RETRY_MS, lplus_retry_ms, POWER), .cap = IOLINK_CAP_LPLUS_TUNING },
	{ SETTING(INPUT_FILTER_US, input_filter_us, QUIET),
	  RANGE("the input filter", 0, 100000, " us") },
	{ SETTING(OFFLOADS, offloads, RESTART) },
	{ SETTING(SYNC, sync, RESTART) },
	{ SETTING(SYNC_BASE_US, sync_base_us, RESTART),
	  RANGE("the base period", 100, 132800, " us") },
	{ SETTING(SYNC_MULTIPLE, sync_multiple, RESTART), RANGE("the multiple", 0, 1328, "") },
	{ SETTING(SYNC_OFFSET_US, sync_offset_us, RESTART), RANGE("the offset", 0, 132800, " us") },
};

#define SETTINGS_END (settings + ARRAY_SIZE(settings))

static const u32 mode_caps[] = {
	[IOLINK_MODE_DIGITAL_IN] = IOLINK_CAP_DIGITAL_IN,
	[IOLINK_MODE_DIGITAL_OUT] = IOLINK_CAP_DIGITAL_OUT | IOLINK_CAP_DIGITAL_IN,
	[IOLINK_MODE_DIGITAL_IN_ACCESS] = IOLINK_CAP_DIGITAL_IN,
};

static u32 value_of(const struct iolink_config *config, const struct setting *setting)
{
	return *(const u32 *)((const char *)config + setting->offset);
}

void iolink_config_init(struct iolink_port *port)
{
	port->config = (struct iolink_config){
		.mode = IOLINK_MODE_OFF,
		.power = true,
		.class_b_power = true,
		.failsafe = IOLINK_FAILSAFE_OFF,
		.isdu_timeout_ms = 5000,
		.lplus_blanking_us = port->channel->lplus_blanking_us,
		.lplus_retry_ms = port->channel->lplus_retry_ms,
		.offloads = port->ctrl->xcvr->default_offloads,
		.sync = IOLINK_SYNC_FREE,
		.sync_base_us = 1000,
	};
}

static int refuse(struct netlink_ext_ack *extack, const struct nlattr *attr, const char *why,
		  int err)
{
	NL_SET_BAD_ATTR(extack, attr);
	if (extack)
		extack->_msg = why;
	return err;
}

static int parse_number(const struct iolink_port *port, struct iolink_config *config,
			const struct setting *setting, struct genl_info *info)
{
	const struct nlattr *attr = info->attrs[setting->attr];
	u32 value;

	if (!attr)
		return 0;

	value = setting->is_octet ? nla_get_u8(attr) : nla_get_u32(attr);
	if (value == value_of(config, setting))
		return 0;
	if (setting->cap & ~port->caps)
		return refuse(info->extack, attr, "the hardware of this port has no such setting",
			      -EOPNOTSUPP);
	if (setting->range && (value < setting->min || value > setting->max) &&
	    (value || !setting->may_be_zero))
		return refuse(info->extack, attr, setting->range, -ERANGE);

	*(u32 *)((char *)config + setting->offset) = value;
	return 0;
}

static int parse_octets(struct iolink_octets *octets, const struct nlattr *attr, size_t max,
			const char *too_long, struct netlink_ext_ack *extack)
{
	if (!attr)
		return 0;
	if (nla_len(attr) > max)
		return refuse(extack, attr, too_long, -ERANGE);

	octets->len = nla_len(attr);
	nla_memcpy(octets->data, attr, sizeof(octets->data));
	return 0;
}

/* If @attr is there, set *@value to the nearest step above it or, without @raise, below it. */
int iolink_step_pick(const struct iolink_steps *steps, bool raise, const struct nlattr *attr,
		     u32 *value, struct netlink_ext_ack *extack)
{
	u32 wanted;

	if (!attr || !steps->count)
		return 0;

	wanted = nla_get_u32(attr);
	for (unsigned int i = 0; i < steps->count; i++) {
		u32 step = steps->values[raise ? i : steps->count - 1 - i];

		if (raise ? step >= wanted : step <= wanted) {
			*value = step;
			return 0;
		}
	}
	return refuse(extack, attr,
		      raise ? "the time is longer than the transceiver can set" :
			      "the limit is lower than the transceiver can set",
		      -ERANGE);
}

static const char *needs_offload(u32 offloads)
{
	if (offloads & IOLINK_OFFLOAD_RATE_SEARCH)
		return "this transceiver cannot work without the offload rate-search";
	return "this transceiver cannot work without the offload checksum";
}

static int check_combination(const struct iolink_port *port, const struct iolink_config *config,
			     struct genl_info *info)
{
	u32 lacking = port->ctrl->xcvr->required_offloads & ~config->offloads;
	struct netlink_ext_ack *extack = info->extack;
	struct nlattr **attrs = info->attrs;

	if (mode_caps[config->mode] & ~port->caps)
		return refuse(extack, attrs[IOLINK_A_PORT_MODE],
			      config->mode == IOLINK_MODE_DIGITAL_OUT ?
				      "this transceiver cannot use C/Q as a digital output" :
				      "this transceiver cannot use C/Q as a digital input",
			      -EOPNOTSUPP);
	if (config->offloads & ~port->offloads)
		return refuse(extack, attrs[IOLINK_A_PORT_OFFLOADS],
			      "the transceiver has no such offload", -EOPNOTSUPP);
	if (lacking)
		return refuse(extack, attrs[IOLINK_A_PORT_OFFLOADS], needs_offload(lacking),
			      -EOPNOTSUPP);
	if (config->failsafe == IOLINK_FAILSAFE_PATTERN && !config->pattern.len)
		return refuse(extack, attrs[IOLINK_A_PORT_FAILSAFE],
			      "the fail-safe 'pattern' needs a pattern", -EINVAL);
	if (config->sync != IOLINK_SYNC_FREE &&
	    config->sync_base_us * config->sync_multiple > IOLINK_CYCLE_MAX_US)
		return refuse(extack, attrs[IOLINK_A_PORT_SYNC_MULTIPLE],
			      "base period times multiple is longer than 132800 us", -EINVAL);
	return 0;
}

/* Change @config as a request says. The caller holds the mutex of a port that is not gone. */
int iolink_config_parse(const struct iolink_port *port, struct iolink_config *config,
			struct genl_info *info)
{
	const struct iolink_transceiver *xcvr = port->ctrl->xcvr;
	struct netlink_ext_ack *extack = info->extack;
	struct nlattr **attrs = info->attrs;
	int err;

	for (const struct setting *setting = settings; setting < SETTINGS_END; setting++) {
		err = parse_number(port, config, setting, info);
		if (err)
			return err;
	}

	err = parse_octets(&config->pattern, attrs[IOLINK_A_PORT_FAILSAFE_PATTERN], IOLINK_PD_MAX,
			   "a fail-safe pattern has at most 32 octets", extack);
	if (err)
		return err;
	err = parse_octets(&config->page2, attrs[IOLINK_A_PORT_PAGE2_PRESET], IOLINK_PAGE_LEN,
			   "page 2 has 16 octets", extack);
	if (err)
		return err;
	err = iolink_step_pick(&xcvr->lplus_blanking_steps, true,
			       attrs[IOLINK_A_PORT_LPLUS_BLANKING_US], &config->lplus_blanking_us,
			       extack);
	if (err)
		return err;
	err = iolink_step_pick(&xcvr->lplus_retry_steps, true, attrs[IOLINK_A_PORT_LPLUS_RETRY_MS],
			       &config->lplus_retry_ms, extack);
	if (err)
		return err;
	return check_combination(port, config, info);
}

/* Settings that the hardware lacks are left out. */
int iolink_config_put(struct sk_buff *skb, const struct iolink_config *config, u32 caps)
{
	for (const struct setting *setting = settings; setting < SETTINGS_END; setting++) {
		u32 value = value_of(config, setting);

		if (setting->cap & ~caps)
			continue;
		if (setting->is_octet ? nla_put_u8(skb, setting->attr, value) :
					nla_put_u32(skb, setting->attr, value))
			return -EMSGSIZE;
	}

	if (nla_put(skb, IOLINK_A_PORT_FAILSAFE_PATTERN, config->pattern.len, config->pattern.data))
		return -EMSGSIZE;
	return nla_put(skb, IOLINK_A_PORT_PAGE2_PRESET, config->page2.len, config->page2.data);
}

/* Returns &enum iolink_effect, or 0 if nothing differs. */
u32 iolink_config_effects(const struct iolink_config *old, const struct iolink_config *new)
{
	u32 effects = 0;

	for (const struct setting *setting = settings; setting < SETTINGS_END; setting++)
		if (value_of(old, setting) != value_of(new, setting))
			effects |= setting->effects;
	if (memcmp(&old->pattern, &new->pattern, sizeof(old->pattern)))
		effects |= FAILSAFE;
	if (memcmp(&old->page2, &new->page2, sizeof(old->page2)))
		effects |= RESTART;
	return effects;
}
