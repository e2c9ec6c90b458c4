# SPDX-License-Identifier: GPL-2.0
# The commissioning page. Its files go into the program as they are.

web-files := $(sort $(wildcard tools/gateway/web/page/*))

$(O)/gen/web-files.c: tools/gateway/web/embed tools/gateway/web/page $(web-files)
	$(call step,GEN,$(@F))
	$(Q)$< $(web-files) >$@

gateway-sources += $(wildcard tools/gateway/web/*.c) $(O)/gen/web-files.c
