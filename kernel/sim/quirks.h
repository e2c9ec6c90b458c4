/* SPDX-License-Identifier: GPL-2.0 */
/* Behaviour that the documents on a chip leave open. Each name is a file in chip<N>/quirks. */
#ifndef _IOLINK_SIM_QUIRKS_H
#define _IOLINK_SIM_QUIRKS_H

struct sim_quirks {
	int irq_read_clears_ready;
	int faulty_reply_discarded;
	int silence_leaves_length;
	int reply_replaces_unread;
	int message_replaces_kept;
	int silence_sets_size_error;
	int rx_error_stops_timer;
	int send_waits_for_timer;
	int tx_reset_spares_frame;
	int send_before_reset;
	int estcom_leaves_reply;
	int estcom_clean;
	int estcom_slow;
	int estcom_unabortable;
	int errors_always_rearm;
	int invcq_inverts_level;
	int burst_wraps;
	int miso_floats_high;
	int window_from_ten_bits;
	int level_off_by_one;
	int wrong_inserted_checksum;
	int unlimited_lplus_drops_out;
	int late_supply_needs_reset;
	int rate_is_writable;
	int errors_outlast_reading;
	int standing_faults_interrupt;
};

#endif /* _IOLINK_SIM_QUIRKS_H */
