// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "board.h"

int board_refit(uint32_t id, const char *attributes, const char *value)
{
	const struct stand port = { .id = id };
	char *rest = strdupa(attributes);

	if (stand_sim_set(&port, "../../live", "0"))
		return -1;
	while (rest)
		if (stand_sim_set(&port, strsep(&rest, " "), value))
			return -1;
	return stand_sim_set(&port, "../../live", "1");
}

int board_cut_supply(struct stand *stand)
{
	if (stand_sim_set(stand, "../supply", "absent"))
		return -1;
	for (int i = 0; i < 20; i++) {
		sleep_ms(CHIP_RESET_MS);
		if (!strcmp(stand_sysfs(stand, "state"), "unavailable"))
			return 0;
	}
	return -1;
}

int board_unbind(const struct stand *stand)
{
	char command[128];

	snprintf(command, sizeof(command),
		 "cd -P /sys/class/iolink/iolink%u/device && echo ${PWD##*/} >driver/unbind",
		 stand->id);
	return shell(command);
}

bool sim_reaches(const struct stand *stand, const char *file, long long value)
{
	uint64_t end = stand_now_ns() + STAND_PATIENCE;

	while (stand_sim_get(stand, file) != value) {
		if (stand_now_ns() > end)
			return false;
		sleep_ms(10);
	}
	return true;
}

long long spi_messages_in(const struct stand *stand, unsigned int ms)
{
	long long before = stand_sim_get(stand, "../../stats/spi_messages");

	sleep_ms(ms);
	return before < 0 ? -1 : stand_sim_get(stand, "../../stats/spi_messages") - before;
}

void sleep_ms(unsigned int ms)
{
	usleep(ms * 1000);
}

int shell(const char *command)
{
	int status = system(command); /* NOLINT(cert-env33-c) */

	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}
