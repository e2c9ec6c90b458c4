// SPDX-License-Identifier: LGPL-2.1-or-later
/* New values for the items of one variable, and the writes that bring them to the device. */
#include <stdlib.h>
#include <string.h>

#include "binding.h"

static bool is_overlay(const struct iolink_variable *variable)
{
	return iolink_variable_get_flags(variable) & IOLINK_VARIABLE_OVERLAY;
}

static bool is_readable(const struct iolink_variable *variable)
{
	return iolink_variable_get_access(variable) & IOLINK_ACCESS_READ;
}

static bool is_writable(const struct iolink_item *item)
{
	return iolink_item_get_access(item) & IOLINK_ACCESS_WRITE;
}

bool iol_has_subindex_access(const struct iolink_variable *variable)
{
	return iolink_variable_get_flags(variable) & IOLINK_VARIABLE_SUBINDEX_ACCESS &&
	       !is_overlay(variable);
}

struct iolink_item *iol_find_subindex(struct iolink_context *ctx,
				      const struct iolink_variable *variable,
				      struct iolink_layout *layout, uint8_t subindex)
{
	struct iolink_item *item = iolink_layout_get_subindex(layout, subindex);

	if (!item)
		iol_fail(ctx, NULL, ENOENT, "'%s' has no subindex %u", iol_label(variable, 0).text,
			 subindex);
	return item;
}

int iol_setting_init(struct iolink_context *ctx, struct iol_setting *setting,
		     const struct iolink_variable *variable,
		     const struct iolink_conditions *conditions)
{
	*setting = (struct iol_setting){
		.variable = variable,
		.layout = iolink_layout_new_variable(ctx, variable, 0, conditions),
	};
	return setting->layout ? 0 : -1;
}

bool iol_setting_has(const struct iol_setting *setting, const struct iolink_item *item)
{
	return setting->given[iolink_item_get_subindex(item)];
}

/* The item coded alone, without the padding of a string. */
static int get_significant(const struct iolink_item *item, uint8_t data[IOLINK_ISDU_MAX])
{
	int len = iolink_item_get_data(item, data, IOLINK_ISDU_MAX);

	while (iolink_item_get_type(item) == IOLINK_TYPE_STRING && len > 0 && !data[len - 1])
		len--;
	return len;
}

bool iol_items_equal(const struct iolink_item *a, const struct iolink_item *b)
{
	uint8_t left[IOLINK_ISDU_MAX], right[IOLINK_ISDU_MAX];
	int len = get_significant(a, left);

	if (iolink_item_get_type(a) == IOLINK_TYPE_BOOLEAN)
		return iolink_item_get_unsigned(a) == iolink_item_get_unsigned(b);
	return len >= 0 && len == get_significant(b, right) && !memcmp(left, right, len);
}

static int copy_item(struct iolink_item *to, const struct iolink_item *from)
{
	uint8_t data[IOLINK_ISDU_MAX];
	int len = iolink_item_get_data(from, data, sizeof(data));

	return len < 0 ? -1 : iolink_item_set_data(to, data, len);
}

static int give(struct iolink_context *ctx, struct iol_setting *setting,
		const struct iolink_item *item)
{
	uint8_t subindex = iolink_item_get_subindex(item);

	if (!is_writable(item))
		return iol_fail(ctx, NULL, EROFS, "'%s' is read-only",
				iol_label(setting->variable, subindex).text);
	if (setting->given[subindex])
		return iol_fail(ctx, NULL, EEXIST, "'%s' is given twice",
				iol_label(setting->variable, subindex).text);
	setting->given[subindex] = true;
	return 0;
}

static struct iolink_layout *assign_over(struct iolink_context *ctx,
					 const struct iolink_variable *variable, uint8_t fill,
					 const char *text,
					 const struct iolink_conditions *conditions)
{
	struct iolink_layout *layout = iolink_layout_new_variable(ctx, variable, 0, conditions);
	uint8_t data[IOLINK_ISDU_MAX];
	size_t size;

	if (!layout)
		return NULL;
	memset(data, fill, sizeof(data));
	size = iolink_layout_get_size(layout);
	if (!iolink_layout_decode(layout, data, size < sizeof(data) ? size : sizeof(data)) &&
	    !iolink_layout_set_text(layout, text))
		return layout;
	iolink_layout_free(layout);
	return NULL;
}

/* The items that @text names are those that come out the same over zeros and over ones. */
static int assign_several(struct iolink_context *ctx, struct iol_setting *setting, const char *text,
			  const struct iolink_conditions *conditions)
{
	struct iolink_layout *zeros, *ones = NULL;
	struct iolink_item *item;
	int ret;

	zeros = assign_over(ctx, setting->variable, 0x00, text, conditions);
	if (zeros)
		ones = assign_over(ctx, setting->variable, 0xff, text, conditions);
	ret = ones ? 0 : -1;
	for (size_t i = 0; !ret && (item = iolink_layout_get_item(setting->layout, i)); i++) {
		const struct iolink_item *value = iolink_layout_get_item(zeros, i);

		if (iol_items_equal(value, iolink_layout_get_item(ones, i)))
			ret = give(ctx, setting, item) ? -1 : copy_item(item, value);
	}
	iolink_layout_free(zeros);
	iolink_layout_free(ones);
	return ret;
}

int iol_setting_assign(struct iolink_context *ctx, struct iol_setting *setting, uint8_t subindex,
		       const char *text, const struct iolink_conditions *conditions)
{
	struct iolink_item *item;

	if (!(iolink_variable_get_access(setting->variable) & IOLINK_ACCESS_WRITE))
		return iol_fail(ctx, NULL, EROFS, "'%s' is read-only",
				iol_label(setting->variable, subindex).text);
	if (!subindex && iolink_item_get_subindex(iolink_layout_get_item(setting->layout, 0)))
		return assign_several(ctx, setting, text, conditions);
	item = iol_find_subindex(ctx, setting->variable, setting->layout, subindex);
	return !item || give(ctx, setting, item) ? -1 : iolink_item_set_text(item, text);
}

static size_t count_given(const struct iol_setting *setting)
{
	size_t count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(setting->given); i++)
		count += setting->given[i];
	return count;
}

/* Several items go as a whole where they can, so that the device checks them together. */
static bool goes_by_subindex(const struct iol_setting *setting)
{
	size_t given = count_given(setting);
	struct iolink_item *item;

	if (!iol_has_subindex_access(setting->variable) ||
	    given == iolink_layout_get_count(setting->layout))
		return false;
	for (size_t i = 0; (item = iolink_layout_get_item(setting->layout, i)); i++)
		if (!is_writable(item))
			return true;
	return given == 1 || !is_readable(setting->variable);
}

bool iol_setting_needs_rest(const struct iol_setting *setting)
{
	if (is_overlay(setting->variable))
		return is_readable(setting->variable);
	return count_given(setting) < iolink_layout_get_count(setting->layout) &&
	       !goes_by_subindex(setting);
}

int iol_setting_complete(struct iolink_binding *binding, struct iol_setting *setting)
{
	struct iolink_layout *present;
	struct iolink_item *item;
	const uint8_t *data;
	size_t len;
	int ret;

	if (!is_readable(setting->variable))
		return iol_fail(binding->ctx, NULL, EINVAL,
				"'%s' is write-only, so all of its items need a value",
				iol_label(setting->variable, 0).text);
	present = iolink_layout_new_variable(binding->ctx, setting->variable, 0, NULL);
	if (!present)
		return -1;
	/* Into the device's octets, so that bits which no item covers stay as they are. */
	ret = iol_fetch(binding, setting->variable, 0, present);
	for (size_t i = 0; !ret && (item = iolink_layout_get_item(setting->layout, i)); i++)
		if (iol_setting_has(setting, item))
			ret = copy_item(iolink_layout_get_item(present, i), item);
	data = iolink_layout_get_data(present, &len);
	if (!ret)
		ret = iolink_layout_decode(setting->layout, data, len);
	iolink_layout_free(present);
	return ret;
}

static int add_write(struct iolink_context *ctx, struct iol_plan *plan, struct iol_write write,
		     const uint8_t *data)
{
	struct iol_write *writes;

	if (write.len > sizeof(write.data))
		return iol_fail(ctx, NULL, EMSGSIZE, "'%s' is longer than %zu octets",
				iol_label(write.variable, write.item).text, sizeof(write.data));
	writes = reallocarray(plan->writes, plan->count + 1, sizeof(*writes));
	if (!writes)
		return iol_fail_memory(ctx);
	memcpy(write.data, data, write.len);
	writes[plan->count++] = write;
	plan->writes = writes;
	return 0;
}

/* Only the octets that hold a given item: writing another one may be a command to the device. */
static int plan_page(struct iolink_context *ctx, struct iol_plan *plan,
		     const struct iol_setting *setting)
{
	size_t len;
	const uint8_t *page = iolink_layout_get_data(setting->layout, &len);
	struct iolink_item *item;

	for (size_t octet = 0; octet < len; octet++) {
		struct iol_write write = { setting->variable, .subindex = octet + 1, .len = 1 };
		size_t low = 8 * (len - 1 - octet);

		for (size_t i = 0; (item = iolink_layout_get_item(setting->layout, i)); i++) {
			size_t offset = iolink_item_get_bit_offset(item);

			if (iol_setting_has(setting, item) && offset < low + 8 &&
			    offset + iolink_item_get_bit_length(item) > low)
				write.item = iolink_item_get_subindex(item);
		}
		if (write.item && add_write(ctx, plan, write, page + octet))
			return -1;
	}
	return 0;
}

static int plan_items(struct iolink_context *ctx, struct iol_plan *plan,
		      const struct iol_setting *setting)
{
	struct iol_write write = { .variable = setting->variable };
	uint8_t data[IOLINK_ISDU_MAX];
	struct iolink_item *item;

	for (size_t i = 0; (item = iolink_layout_get_item(setting->layout, i)); i++) {
		int len;

		if (!iol_setting_has(setting, item))
			continue;
		len = iolink_item_get_data(item, data, sizeof(data));
		write.subindex = iolink_item_get_subindex(item);
		write.item = write.subindex;
		write.len = len;
		if (len < 0 || add_write(ctx, plan, write, data))
			return -1;
	}
	return 0;
}

int iol_plan_add(struct iolink_context *ctx, struct iol_plan *plan,
		 const struct iol_setting *setting)
{
	struct iol_write write = { .variable = setting->variable };
	const uint8_t *data;

	if (is_overlay(setting->variable))
		return plan_page(ctx, plan, setting);
	if (goes_by_subindex(setting))
		return plan_items(ctx, plan, setting);
	data = iolink_layout_get_data(setting->layout, &write.len);
	return add_write(ctx, plan, write, data);
}
