# SPDX-License-Identifier: GPL-2.0
# "make MQTT=no" builds the gateway without MQTT, and so without libmosquitto.

ifneq ($(MQTT),no)
PACKAGES_build += libmosquitto-dev

gateway-sources += $(wildcard $(here)/mqtt/*.c)
gateway-cflags += $(call pkg-cflags,libmosquitto)
gateway-libs += $(call pkg-libs,libmosquitto)
endif
