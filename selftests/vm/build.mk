# SPDX-License-Identifier: GPL-2.0

$(call host-script,$(here)/verdicts.py $(here)/machine.py)
$(call vm-script,$(here)/guest.sh)
$(call test-timeout,vm/machine.py,600)
