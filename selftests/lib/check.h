/* SPDX-License-Identifier: GPL-2.0 */
/* Checks on calls of the library, for fixtures that have a member named ctx. */
#ifndef SELFTESTS_LIB_CHECK_H
#define SELFTESTS_LIB_CHECK_H

#include <errno.h>
#include <string.h>

#include <iolink.h>

#include "kselftest_harness.h"

#define LAST_ERROR iolink_get_error(self->ctx)
#define MESSAGE	   iolink_error_get_message(LAST_ERROR)

#define ASSERT_OK(call)                                      \
	do {                                                 \
		int result_ = (call);                        \
		ASSERT_EQ(0, result_) TH_LOG("%s", MESSAGE); \
	} while (0)

#define ASSERT_MADE(object) ASSERT_OK((object) ? 0 : -1)

/* The call gives -1, both places have @errnum, and the message contains @words. */
#define EXPECT_FAILS(call, errnum, words)                                      \
	do {                                                                   \
		int result_ = (call);                                          \
		int errno_ = errno;                                            \
		EXPECT_EQ(-1, result_);                                        \
		EXPECT_EQ(errnum, errno_) TH_LOG("%s", MESSAGE);               \
		EXPECT_EQ(errno_, iolink_error_get_errno(LAST_ERROR));         \
		EXPECT_NE(NULL, strstr(MESSAGE, words)) TH_LOG("%s", MESSAGE); \
	} while (0)

/* For calls that return a pointer. */
#define EXPECT_NONE(call, errnum, words) EXPECT_FAILS((call) ? 0 : -1, errnum, words)

#endif /* SELFTESTS_LIB_CHECK_H */
