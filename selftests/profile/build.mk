# SPDX-License-Identifier: GPL-2.0

profile-test-cflags := -Wno-missing-prototypes -Iselftests/lib

$(foreach name,records vectors properties corpus,$\
	$(call host-test,profile/$(name),$(here)/$(name).c,$\
		$(profile-test-cflags),$(LIBIOLINK_CHECKED)))

$(call vm-test,profile/sensor,$(here)/sensor.c $(here)/puppet.c,$\
	$(profile-test-cflags) -Iselftests/common -Itools/simdev,$\
	$(O)/selftests/common/libstand.a $(LIBSIMDEV) $(LIBIOLINK))
PROGRAM_TESTS += $(O)/selftests/profile/sensor
