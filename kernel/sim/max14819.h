/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Model of the MAX14819 and MAX14819A
 *
 * It shares nothing with the driver, so that their mistakes cannot cancel out.
 */
#ifndef _IOLINK_SIM_MAX14819_H
#define _IOLINK_SIM_MAX14819_H

#include <linux/bitfield.h>

#include "framer.h"

#define CMD_READ     BIT(7)
#define CMD_ADDRESS  GENMASK(6, 5)
#define CMD_REGISTER GENMASK(4, 0)

/* Of a pair, the even address is port A and the odd one port B. */
enum max_register {
	REG_TXRXDATA = 0x00,
	REG_INTERRUPT = 0x02,
	REG_INTERRUPTEN = 0x03,
	REG_RXFIFOLVL = 0x04,
	REG_CQCTRL = 0x06,
	REG_CQERR = 0x08,
	REG_MSGCTRL = 0x0a,
	REG_CHANSTAT = 0x0c,
	REG_LEDCTRL = 0x0e,
	REG_TRIGGER = 0x0f,
	REG_CQCFG = 0x10,
	REG_CYCLTMR = 0x12,
	REG_DEVICEDLY = 0x14,
	REG_TRIGASSGN = 0x16,
	REG_LPCNFG = 0x18,
	REG_IOSTCFG = 0x1a,
	REG_DRVRCURRLIM = 0x1c,
	REG_CLOCK = 0x1d,
	REG_STATUS = 0x1e,
	REG_REVID = 0x1f,
	REG_COUNT
};

#define INT_STATUS	BIT(7)
#define INT_WURQ	BIT(6)
#define INT_TXERROR(p)	BIT(4 + (p))
#define INT_RXERROR(p)	BIT(2 + (p))
#define INT_RXREADY(p)	BIT(p)
#define INT_RXREADY_ALL GENMASK(1, 0)

#define CQCTRL_COMRT	  GENMASK(7, 6)
#define CQCTRL_ESTCOM	  BIT(5)
#define CQCTRL_WUPULS	  BIT(4)
#define CQCTRL_TXFIFORST  BIT(3)
#define CQCTRL_RXFIFORST  BIT(2)
#define CQCTRL_CYCLETMREN BIT(1)
#define CQCTRL_CQSEND	  BIT(0)

#define CQERR_TRANSM  BIT(7)
#define CQERR_TCYCL   BIT(6)
#define CQERR_TCHKSM  BIT(5)
#define CQERR_TSIZE   BIT(4)
#define CQERR_TX_MASK GENMASK(7, 4)
/* RChksmEr, RSizeErr, FrameErr and ParityErr, in the order of SIM_RX_* */
#define CQERR_RX_MASK GENMASK(3, 0)

#define MSGCTRL_TXERDESTROY BIT(7)
#define MSGCTRL_SPICHKS	    BIT(6)
#define MSGCTRL_INSCHKS	    BIT(5)
#define MSGCTRL_TSIZEEN	    BIT(4)
#define MSGCTRL_TXKEEPMSG   BIT(3)
#define MSGCTRL_RCHKSEN	    BIT(2)
#define MSGCTRL_RMESSGRDYEN BIT(1)
#define MSGCTRL_INVCQ	    BIT(0)

#define CHANSTAT_RST	  BIT(7)
#define CHANSTAT_FRAMEREN BIT(6)
#define CHANSTAT_COR	  GENMASK(5, 3)
#define CHANSTAT_LIVE	  GENMASK(2, 0)
#define CHANSTAT_LPCLIM	  BIT(2)
#define CHANSTAT_UVLP	  BIT(1)
#define CHANSTAT_CQFAULT  BIT(0)

/* Port B has the same bits four places higher. */
#define LEDCTRL_LEDEN2	BIT(3)
#define LEDCTRL_RXERREN BIT(2)
#define LEDCTRL_LEDEN1	BIT(1)
#define LEDCTRL_RXRDYEN BIT(0)

#define TRIGGER_NUMBER GENMASK(3, 0)

#define CQCFG_SOURCE  BIT(6)
#define CQCFG_SINKSEL GENMASK(5, 4)
#define CQCFG_NPN     BIT(3)
#define CQCFG_PUSHPUL BIT(2)
#define CQCFG_DRVDIS  BIT(1)

#define DEVICEDLY_DELAYERR   BIT(7)
#define DEVICEDLY_BDELAY     GENMASK(6, 5)
#define DEVICEDLY_DDELAY     GENMASK(4, 1)
#define DEVICEDLY_RSPNSTMREN BIT(0)

#define TRIGASSGN_NUMBER GENMASK(7, 4)
#define TRIGASSGN_TRIGEN BIT(0)

#define LPCNFG_RETRY	GENMASK(7, 6)
#define LPCNFG_DYNBL	BIT(5)
#define LPCNFG_BLANKING GENMASK(4, 3)
#define LPCNFG_CLIMDIS	BIT(1)
#define LPCNFG_EN	BIT(0)

#define IOSTCFG_DILEVEL	  BIT(7)
#define IOSTCFG_CQLEVEL	  BIT(6)
#define IOSTCFG_TXEN	  BIT(5)
#define IOSTCFG_TX	  BIT(4)
#define IOSTCFG_DICSOURCE BIT(1)

#define CURRLIM_CLDIS	 BIT(5)
#define CURRLIM_BLANKING GENMASK(4, 3)
#define CURRLIM_OFF_TIME GENMASK(2, 1)
#define CURRLIM_AREN	 BIT(0)

#define CLOCK_VCCWARNEN BIT(7)
#define CLOCK_TXTXENDIS BIT(6)
#define CLOCK_EXTCLKMIS BIT(5)
#define CLOCK_CLKOEN	BIT(4)
#define CLOCK_DIV	GENMASK(3, 2)
#define CLOCK_EXTCLKEN	BIT(1)
#define CLOCK_XTALEN	BIT(0)
#define CLOCK_SOURCE	(CLOCK_EXTCLKEN | CLOCK_XTALEN)

#define STATUS_COR     GENMASK(7, 4)
#define STATUS_LIVE    GENMASK(3, 0)
#define STATUS_THSHDN  BIT(3)
#define STATUS_THWARN  BIT(2)
#define STATUS_VCCUV   BIT(1)
#define STATUS_VCCWARN BIT(0)

/* Two length octets and the longest message; one length octet and the longest reply. */
#define TX_HEADER    2
#define TX_FIFO_SIZE (TX_HEADER + 66)
#define RX_FIFO_SIZE (1 + 65)
#define RX_RING_SIZE 128
#define RX_IS_LENGTH BIT(8)

enum max_phase {
	PHASE_IDLE,
	PHASE_STREAMING, /* sending a message that the host is still writing */
	PHASE_AWAITING, /* sent; the outcome is not known yet */
	PHASE_RECEIVING, /* the outcome is known and takes its course */
};

enum max_lplus {
	LPLUS_OFF,
	LPLUS_ON,
	LPLUS_LIMITING,
	LPLUS_TRIPPED
};
enum max_driver {
	DRIVER_OK,
	DRIVER_LIMITING,
	DRIVER_FAULT,
	DRIVER_RESTING
};

/* How far a reception has got into the FIFO. */
struct max_intake {
	u8 stored;
	bool lose_one;
	bool has_length; /* the length octet is in the FIFO at @length_at */
	u8 length_at;
};

struct max_channel {
	struct max_state *max;
	struct sim_port *port;
	unsigned int index;

	u8 tx_fifo[TX_FIFO_SIZE];
	u8 tx_len;
	bool tx_was_sent;
	u16 rx_fifo[RX_RING_SIZE];
	u8 rx_head, rx_tail;

	enum max_phase phase;
	u64 tx_start;
	struct sim_reception rx;
	struct max_intake intake;
	u64 framer_at;
	u64 tick_at;

	struct sim_wakeup wakeup;

	enum max_lplus lplus;
	bool lplus_dropped_out;
	enum max_driver driver;
	bool needs_reset;
	u64 lplus_switch_at, lplus_at, dropout_at, driver_at;
};

struct max_state {
	struct sim_chip *chip;
	u8 regs[REG_COUNT];
	struct max_channel channels[SIM_CHIP_PORTS];

	/* The SPI command in progress. */
	u8 command;
	u8 address;
	u8 last_mosi;
	bool addressed;

	bool had_power;
	u64 clock_valid_at;
	u64 power_at; /* the earliest of the times of L+ and the drivers */
};

/* A register of a port. */
#define PORT_REG(ch, reg) ((ch)->max->regs[(reg) + (ch)->index])

static inline u64 max_now(const struct max_channel *ch)
{
	return ch->max->chip->now;
}

static inline const struct sim_quirks *max_quirks(const struct max_channel *ch)
{
	return &ch->max->chip->quirks;
}

/* max14819-regs.c */
void max_change_flags(struct max_state *max, u8 clear, u8 set);
void max_tx_error(struct max_channel *ch, u8 errors);
void max_rx_error(struct max_channel *ch, u8 errors, bool timed_out);
u32 max_bit_rate(const struct max_channel *ch, enum sim_com com);

/* max14819-framer.c */
void max_framer_reset(struct max_channel *ch);
void max_framer_abort(struct max_channel *ch);
void max_framer_send(struct max_channel *ch);
void max_framer_transmit(struct max_channel *ch, const u8 *data, u8 len, u8 expected, u32 rate);
void max_framer_reply(struct sim_port *port);
void max_framer_run(struct max_channel *ch);
void max_tx_write(struct max_channel *ch, u8 value, bool in_burst);
void max_tx_reset(struct max_channel *ch);
u8 max_rx_read(struct max_channel *ch);
u8 max_rx_level(struct max_channel *ch);
void max_rx_lose_octet(struct max_channel *ch);
void max_rx_reset(struct max_channel *ch);

/* max14819-wakeup.c */
void max_wakeup_start(struct max_channel *ch, u8 strobe);
void max_wakeup_abort(struct max_channel *ch);

/* max14819-power.c */
void max_power_reset(struct max_channel *ch);
void max_power_update(struct max_state *max);
void max_power_run(struct max_state *max);
bool max_driver_works(const struct max_channel *ch);
void max_driver_meets_short(struct max_channel *ch);
u8 max_static_controls(const struct max_channel *ch);

#endif /* _IOLINK_SIM_MAX14819_H */
