/* SPDX-License-Identifier: GPL-2.0 */
/* What the tests of lines, LEDs and supplies share. */
#ifndef SELFTESTS_LINES_BOARD_H
#define SELFTESTS_LINES_BOARD_H

#include "stand.h"

#define CASE_TIMEOUT  180 /* seconds; the debug kernel takes long to restart a board */
#define CHIP_RESET_MS 400 /* longer than the core takes to notice */

/* Restart the default board with setup attributes of a port, such as "leds gpio", changed. */
int board_refit(uint32_t id, const char *attributes, const char *value);
/* Take the chip's supply away until its port is unavailable. */
int board_cut_supply(struct stand *stand);
int board_unbind(const struct stand *stand);

/* Whether a file of the simulated port comes to have a value. */
bool sim_reaches(const struct stand *stand, const char *file, long long value);
/* The SPI messages on the board's bus during so many milliseconds. */
long long spi_messages_in(const struct stand *stand, unsigned int ms);
void sleep_ms(unsigned int ms);
/* The exit status of a shell command. */
int shell(const char *command);

#endif /* SELFTESTS_LINES_BOARD_H */
