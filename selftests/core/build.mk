# SPDX-License-Identifier: GPL-2.0

$(foreach source,$(wildcard $(here)/*.c),$\
	$(call stand-test,core/$(basename $(notdir $(source))),$(source)))
