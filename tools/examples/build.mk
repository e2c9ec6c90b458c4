# SPDX-License-Identifier: GPL-2.0

$(foreach source,$(wildcard $(here)/*.c),$\
	$(call program,examples/$(basename $(notdir $(source))),$(source),,$(LIBIOLINK)))
