# SPDX-License-Identifier: GPL-2.0
# page.py needs a browser and minutes, so it has a target of its own: "make test-web".

ifneq ($(GATEWAY),no)
$(call vm-script,$(here)/routes.py)
PROGRAM_TESTS += $(here)/routes.py
endif
