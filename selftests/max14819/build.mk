# SPDX-License-Identifier: GPL-2.0

$(call trial-test,max14819/quirks,$(here)/quirks.c)
$(call trial-test,max14819/probe,$(here)/probe.c)
