// SPDX-License-Identifier: GPL-2.0
/*
 * Parameter transfers on the page channel, one octet to an M-sequence (10.7.5, B.1.1)
 */
#include "internal.h"

#define INDEX_PAGE1	     0
#define INDEX_PAGE2	     1
#define INDEX_SYSTEM_COMMAND 2

/* Whether the transfer belongs on the page channel */
bool iolink_dl_page_serves(const struct iolink_engine *engine)
{
	const struct iolink_transfer *transfer = &engine->transfer;

	if (transfer->index == INDEX_SYSTEM_COMMAND)
		return !engine->identity.isdu && transfer->write && !transfer->subindex &&
		       transfer->len == 1;
	return transfer->index == INDEX_PAGE1 || transfer->index == INDEX_PAGE2;
}

u32 iolink_dl_page_submit(struct iolink_engine *engine)
{
	struct iolink_dl_page *page = &engine->priv.link.page;
	struct iolink_transfer *transfer = &engine->transfer;
	unsigned int room = transfer->subindex ? 1 : IOLINK_PAGE_LEN;
	unsigned int offset = transfer->subindex ? transfer->subindex - 1 : 0;

	/* Whatever its caller has checked, no transfer may end up as a MasterCommand. */
	if (offset >= IOLINK_PAGE_LEN ||
	    (transfer->write && (transfer->index == INDEX_PAGE1 || transfer->len > room)))
		return iolink_dl_transfer_end(engine, IOLINK_RESULT_REFUSED, IOLINK_ERRTYPE_DENIED);

	if (transfer->index == INDEX_SYSTEM_COMMAND)
		page->address = IOLINK_DP_SYSTEM_COMMAND;
	else
		page->address = transfer->index * IOLINK_PAGE_LEN + offset;
	if (!transfer->write)
		transfer->len = room;
	page->pos = 0;
	page->len = transfer->len;
	return page->len ? 0 : iolink_dl_transfer_end(engine, IOLINK_RESULT_OK, 0);
}

u8 iolink_dl_page_request(struct iolink_engine *engine, u8 *od)
{
	const struct iolink_dl_page *page = &engine->priv.link.page;
	u8 mc = IOLINK_MC_PAGE | (page->address + page->pos);

	if (!engine->transfer.write)
		return IOLINK_MC_READ | mc;
	od[0] = engine->transfer.data[page->pos];
	return mc;
}

u32 iolink_dl_page_reply(struct iolink_engine *engine, const u8 *od)
{
	struct iolink_dl_page *page = &engine->priv.link.page;

	if (!engine->transfer.write)
		engine->transfer.data[page->pos] = od[0];
	if (++page->pos < page->len)
		return 0;

	page->len = 0;
	return iolink_dl_transfer_end(engine, IOLINK_RESULT_OK, 0);
}
