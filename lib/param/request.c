// SPDX-License-Identifier: LGPL-2.1-or-later
/* The requests of a binding: pinned to its link, and failing in the description's words. */
#include <string.h>

#include "binding.h"

#define INDEX_SYSTEM_COMMAND   0x02
#define INDEX_DETAILED_STATUS  0x25
#define ERROR_TYPE_NO_INDEX    0x8011
#define ERROR_TYPE_NO_FUNCTION 0x8035

struct iol_label iol_label(const struct iolink_variable *variable, uint8_t subindex)
{
	const char *name = iolink_variable_get_name(variable);
	struct iolink_layout *layout = NULL;
	struct iolink_item *item = NULL;
	struct iol_label label = { "" };

	iol_append(label.text, sizeof(label.text), "%s",
		   *name ? name : iolink_variable_get_id(variable));
	if (!subindex)
		return label;
	if (iolink_variable_get_type(variable) == IOLINK_TYPE_RECORD)
		layout = iolink_layout_new_variable(NULL, variable, 0, NULL);
	if (layout)
		item = iolink_layout_get_subindex(layout, subindex);
	if (item && *iolink_item_get_name(item))
		iol_append(label.text, sizeof(label.text), ".%s", iolink_item_get_name(item));
	else
		iol_append(label.text, sizeof(label.text), ".%u", subindex);
	iolink_layout_free(layout);
	return label;
}

/* Names what has failed, and gives a refusal the vendor's text. */
static int fail_request(struct iolink_binding *binding, const char *verb, const char *what)
{
	struct iolink_error *error = &binding->ctx->error, cause = *error;
	size_t len = strlen(binding->port->name);
	const char *text = cause.message;

	if (cause.result == IOLINK_RESULT_REFUSED) {
		iol_port_fail(binding->port, cause.errnum,
			      "cannot %s '%s': the device refuses with 0x%04x (%s)", verb, what,
			      cause.error_type,
			      iolink_iodd_error_text(binding->iodd, cause.error_type));
	} else {
		if (!strncmp(text, binding->port->name, len) && text[len] == ':')
			text += len + strlen(": ");
		iol_port_fail(binding->port, cause.errnum, "'%s': %s", what, text);
	}
	error->reason = cause.reason;
	error->result = cause.result;
	error->error_type = cause.error_type;
	return -1;
}

int iol_read_octets(struct iolink_binding *binding, uint16_t index, uint8_t subindex,
		    uint8_t data[IOLINK_ISDU_MAX])
{
	uint32_t pinned = binding->port->request_generation;
	int len;

	iolink_port_pin_requests(binding->port, binding->generation);
	len = iolink_port_read_parameter(binding->port, index, subindex, data, IOLINK_ISDU_MAX,
					 binding->timeout_ns);
	iolink_port_pin_requests(binding->port, pinned);
	return len;
}

static int write_octets(struct iolink_binding *binding, uint16_t index, uint8_t subindex,
			const uint8_t *data, size_t len)
{
	uint32_t pinned = binding->port->request_generation;
	int ret;

	iolink_port_pin_requests(binding->port, binding->generation);
	ret = iolink_port_write_parameter(binding->port, index, subindex, data, len,
					  binding->timeout_ns);
	iolink_port_pin_requests(binding->port, pinned);
	return ret;
}

static int fetch_directly(struct iolink_binding *binding, const struct iolink_variable *variable,
			  uint8_t subindex, struct iolink_layout *layout)
{
	uint16_t index = iolink_variable_get_index(variable);
	size_t size = iolink_layout_get_size(layout);
	uint8_t data[IOLINK_ISDU_MAX];
	int len = iol_read_octets(binding, index, subindex, data);

	if (len < 0)
		return fail_request(binding, "read", iol_label(variable, subindex).text);
	/* A device may have more places in this list than its description tells of. */
	while (index == INDEX_DETAILED_STATUS && (size_t)len > size && !data[len - 1])
		len--;
	if (!iolink_layout_decode(layout, data, len))
		return 0;
	return iol_port_fail(binding->port, EMSGSIZE,
			     "'%s': the device has sent %d octets, and its description says %zu",
			     iol_label(variable, subindex).text, len, size);
}

int iol_fetch(struct iolink_binding *binding, const struct iolink_variable *variable,
	      uint8_t subindex, struct iolink_layout *layout)
{
	uint8_t data[IOLINK_ISDU_MAX];
	struct iolink_layout *whole;
	struct iolink_item *item;
	int len = -1;

	if (!subindex || iol_has_subindex_access(variable))
		return fetch_directly(binding, variable, subindex, layout);

	whole = iolink_layout_new_variable(binding->ctx, variable, 0, binding->conditions);
	if (!whole)
		return -1;
	item = iol_find_subindex(binding->ctx, variable, whole, subindex);
	if (item && !fetch_directly(binding, variable, 0, whole))
		len = iolink_item_get_data(item, data, sizeof(data));
	iolink_layout_free(whole);
	return len < 0 ? -1 : iolink_layout_decode(layout, data, len);
}

int iol_send(struct iolink_binding *binding, const struct iol_write *write)
{
	uint16_t index = iolink_variable_get_index(write->variable);

	/* Any write may be a command that changes what selects. */
	binding->known = 0;
	if (write_octets(binding, index, write->subindex, write->data, write->len))
		return fail_request(binding, "write", iol_label(write->variable, write->item).text);
	return 0;
}

int iol_lock(struct iolink_binding *binding)
{
	if (!binding->lock_depth) {
		const struct iolink_info *info = iolink_port_read_info(binding->port);

		if (!info)
			return -1;
		binding->lock_taken = !(iolink_info_get_claims(info) & IOLINK_CLAIM_PARAMETERS);
		if (binding->lock_taken &&
		    iolink_port_claim(binding->port, IOLINK_CLAIM_PARAMETERS))
			return -1;
	}
	binding->lock_depth++;
	return 0;
}

void iol_unlock(struct iolink_binding *binding)
{
	struct iolink_error error = binding->ctx->error;
	int errnum = errno;

	if (!--binding->lock_depth && binding->lock_taken)
		iolink_port_unclaim(binding->port, IOLINK_CLAIM_PARAMETERS);
	binding->ctx->error = error;
	errno = errnum;
}

int iol_block_command(struct iolink_binding *binding, enum iol_block_command command)
{
	static const char *const names[] = {
		[IOL_UPLOAD_START] = "ParamUploadStart",
		[IOL_UPLOAD_END] = "ParamUploadEnd",
		[IOL_DOWNLOAD_START] = "ParamDownloadStart",
		[IOL_DOWNLOAD_END] = "ParamDownloadEnd",
		[IOL_DOWNLOAD_STORE] = "ParamDownloadStore",
		[IOL_BLOCK_BREAK] = "ParamBreak",
	};
	uint8_t octet = command;

	if (write_octets(binding, INDEX_SYSTEM_COMMAND, 0, &octet, sizeof(octet)))
		return fail_request(binding, "send", names[command]);
	return 0;
}

int iol_block_begin(struct iolink_binding *binding, enum iol_block_command command)
{
	uint16_t error_type;

	if (!(iolink_iodd_get_features(binding->iodd) & IOLINK_FEATURE_BLOCK_PARAMETER))
		return 0;
	if (!iol_block_command(binding, command))
		return 1;
	/* Older firmware lacks what the newest description promises. */
	error_type = binding->ctx->error.error_type;
	return error_type == ERROR_TYPE_NO_FUNCTION || error_type == ERROR_TYPE_NO_INDEX ? 0 : -1;
}

/**
 * iolink_binding_begin_upload() - freeze the device's parameters for a series of reads
 * @binding: a binding
 *
 * This takes the parameter lock and sends ParamUploadStart. It does nothing if the device has no
 * block parameterisation, or the port is not open for writing.
 *
 * Return: 0, or -1 with EBUSY if another client holds the lock or as a write fails.
 */
int iolink_binding_begin_upload(struct iolink_binding *binding)
{
	int ret;

	if (binding->uploading || !binding->port->writable ||
	    !(iolink_iodd_get_features(binding->iodd) & IOLINK_FEATURE_BLOCK_PARAMETER))
		return 0;
	if (iol_lock(binding))
		return -1;
	ret = iol_block_begin(binding, IOL_UPLOAD_START);
	binding->uploading = ret > 0;
	if (!binding->uploading)
		iol_unlock(binding);
	return ret < 0 ? -1 : 0;
}

/**
 * iolink_binding_end_upload() - undo iolink_binding_begin_upload()
 * @binding: a binding
 *
 * Return: 0, or -1 as a write fails. The lock is given up either way.
 */
int iolink_binding_end_upload(struct iolink_binding *binding)
{
	int ret;

	if (!binding->uploading)
		return 0;
	binding->uploading = false;
	ret = iol_block_command(binding, IOL_UPLOAD_END);
	iol_unlock(binding);
	return ret;
}
