// SPDX-License-Identifier: LGPL-2.1-or-later
/* Between netlink attributes and the library's values. */
#include <string.h>

#include "keys.h"
#include "netlink.h"

/* Attributes that this library does not know are left out. */
int iol_attr_parse(struct iolink_context *ctx, struct nlmsghdr *header, struct nlattr **attrs,
		   int max, int required)
{
	if (genlmsg_parse(header, 0, attrs, max, NULL) || !attrs[required])
		return iol_fail(ctx, NULL, EPROTO, "the kernel's message is incomplete");
	return 0;
}

uint64_t iol_attr_number(const struct nlattr *attr)
{
	switch (attr ? nla_len(attr) : -1) {
	case 0:
		return 1;
	case sizeof(uint8_t):
		return nla_get_u8(attr);
	case sizeof(uint16_t):
		return nla_get_u16(attr);
	case sizeof(uint32_t):
		return nla_get_u32(attr);
	case sizeof(uint64_t):
		return nla_get_u64(attr);
	default:
		return 0;
	}
}

int iol_attr_string(struct iolink_context *ctx, const struct nlattr *attr, char **string)
{
	*string = attr ? strndup(nla_data(attr), nla_len(attr)) : strdup("");
	return *string ? 0 : iol_fail_memory(ctx);
}

void iol_config_parse(struct iolink_config *config, struct nlattr **attrs, bool controller)
{
	for (enum iolink_key key = 0; iol_key(key); key++) {
		const struct iol_key *info = iol_key(key);
		struct nlattr *attr = info->controller == controller ? attrs[info->type] : NULL;
		struct iol_value *value = &config->values[key];

		if (!attr)
			continue;
		value->set = true;
		if (info->kind == IOL_KIND_OCTETS)
			value->number = nla_memcpy(value->octets, attr, (int)info->max);
		else
			value->number = iol_attr_number(attr);
	}
}

static int put_value(struct nl_msg *msg, const struct iol_key *info, const struct iol_value *value)
{
	if (info->kind == IOL_KIND_OCTETS)
		return nla_put(msg, info->type, (int)value->number, value->octets);
	if (iol_key_is_u8(info))
		return nla_put_u8(msg, info->type, value->number);
	return nla_put_u32(msg, info->type, value->number);
}

int iol_config_put(struct iolink_context *ctx, const char *subject, struct nl_msg *msg,
		   const struct iolink_config *config, bool controller)
{
	for (enum iolink_key key = 0; iol_key(key); key++) {
		const struct iol_key *info = iol_key(key);

		if (!config->values[key].set)
			continue;
		if (info->controller != controller)
			return iol_fail(ctx, subject, EINVAL, "%s is a setting of a %s", info->name,
					info->controller ? "controller" : "port");
		if (put_value(msg, info, &config->values[key]))
			return iol_fail_memory(ctx);
	}
	return 0;
}
