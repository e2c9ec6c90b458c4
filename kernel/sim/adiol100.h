/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Model of the ADIOL100 and ADIOL101
 *
 * It shares nothing with the driver, so that their mistakes cannot cancel out. Bits whose effect
 * is not known are stored and do nothing.
 */
#ifndef _IOLINK_SIM_ADIOL100_H
#define _IOLINK_SIM_ADIOL100_H

#include <linux/bitfield.h>

#include "framer.h"

#define CMD_ADDRESS  GENMASK(7, 6)
#define CMD_REGISTER GENMASK(5, 1)
#define CMD_READ     BIT(0)

/* Port B is this far above port A, in both maps. */
#define PORT_STRIDE 0x10

/* The paged registers follow the direct ones here. */
enum adi_register {
	REG_INTERRUPTG = 0x00,
	REG_RXFIFOSTAT = 0x01,
	REG_INTERRUPT = 0x02,
	REG_STATUS = 0x03,
	REG_TXRXDATA = 0x04,
	REG_FRAMCTRL1 = 0x05,
	REG_FRAMCTRL2 = 0x06,
	REG_CYCLTMR = 0x07,
	REG_CQSET = 0x09,
	REG_CQCURLIM = 0x0a,
	REG_DICFG = 0x0c,
	REG_LPCFG = 0x0d,
	REG_INTEN = 0x0e,
	REG_EXTRAPAGE = 0x1f,
	REG_PAGED = 0x20,
	REG_INTERRUPTG_EN = REG_PAGED + 0x00,
	REG_CLOCKCFG = REG_PAGED + 0x01,
	REG_REVISIONID = REG_PAGED + 0x02,
	REG_DEVICEID = REG_PAGED + 0x03,
	REG_BURST_A = REG_PAGED + 0x04,
	REG_LPFETPROTECT = REG_PAGED + 0x12,
	REG_LPRETRY = REG_PAGED + 0x14,
	REG_LED1RSEQ = REG_PAGED + 0x61,
	REG_LED3RSEQ = REG_PAGED + 0x66,
	REG_LEDCONFIG = REG_PAGED + 0x6a,
	REG_COUNT
};

/* The live states, and eight places higher the flags that they latch. */
#define GLOBAL_FLAGS	 GENMASK(15, 8)
#define GLOBAL_EXTCLKOK	 BIT(7)
#define GLOBAL_EXTCLKMIS BIT(4)
#define GLOBAL_THSHDN	 BIT(3)
#define GLOBAL_THWARN	 BIT(2)
#define GLOBAL_V24ERR	 BIT(1)
#define GLOBAL_V24WARN	 BIT(0)

#define STAT_TRANSMERR BIT(15)
#define STAT_TERRSEND  BIT(14)
#define STAT_TCHKSMERR BIT(13)
#define STAT_TSIZEERR  BIT(12)
#define STAT_TX_ERRORS GENMASK(15, 12)
/* RChksmErr, RSizeErr, FrameErr and ParityErr, in the order of SIM_RX_* */
#define STAT_RX_ERRORS GENMASK(11, 8)

/* Status has the live states of these at the same places, as far as they have one. */
#define INT_DELAYERR   BIT(15)
#define INT_TXERR      BIT(13)
#define INT_RXERR      BIT(12)
#define INT_ESTCOMSUC  BIT(11)
#define INT_ESTCOMFAIL BIT(10)
#define INT_RXDARDY    BIT(9)
#define INT_DILEVEL    BIT(8)
#define INT_LPERR      BIT(7)
#define INT_LPUV       BIT(6)
#define INT_CQDRVERR   BIT(5)
#define INT_CQCURLIM   BIT(3)
#define INT_CQLEVEL    BIT(0)

#define CTRL1_INSCHKS	 BIT(12)
#define CTRL1_COMRT	 GENMASK(7, 6)
#define CTRL1_ESTCOM	 BIT(5)
#define CTRL1_WUPULS	 BIT(4)
#define CTRL1_TXKEEPMSG	 BIT(3)
#define CTRL1_FRAMEREN	 BIT(2)
#define CTRL1_CYCLETMREN BIT(1)
#define CTRL1_CQSEND	 BIT(0)

#define CTRL2_CHANRST	  BIT(15)
#define CTRL2_TSIZEERRINH BIT(14)
#define CTRL2_TXFIFORST	  BIT(13)
#define CTRL2_RXFIFORST	  BIT(12)
#define CTRL2_CKTERRINH	  BIT(11)
#define CTRL2_BDELAY	  GENMASK(9, 8)
#define CTRL2_DDELAY	  GENMASK(7, 0)

/* CQSet and DICfg */
#define PIN_SOURCE    BIT(14)
#define PIN_SINKSEL   GENMASK(13, 12)
#define PIN_INVERT    BIT(2)
#define CQSET_PUSHPUL BIT(6)
#define CQSET_DRVEN   BIT(5)
#define CQSET_TXEN    BIT(1)

#define CURLIM_CLBL   GENMASK(4, 3)
#define CURLIM_ARTTMO GENMASK(2, 1)
#define CURLIM_ARTEN  BIT(0)

#define LPCFG_FETREVEN	   BIT(15)
#define LPCFG_LPEN	   BIT(8)
#define LPPROTECT_CLTIMOUT GENMASK(7, 0)
#define LPRETRY_TIME	   GENMASK(13, 8)
#define LPRETRY_COUNT	   GENMASK(3, 0)

#define CLOCK_CLKOEN   BIT(4)
#define CLOCK_DIV      GENMASK(3, 2)
#define CLOCK_SOURCE   GENMASK(1, 0)
#define CLOCK_CRYSTAL  1
#define CLOCK_EXTERNAL 2

#define BURST_READ  GENMASK(15, 8)
#define BURST_WRITE GENMASK(7, 0)

enum adi_tx_header {
	TX_MSGID,
	TX_RXBYTES,
	TX_TXBYTES,
	TX_HEADER
};
enum adi_rx_header {
	RX_MSGID,
	RX_BYTESACT,
	RX_HEADER
};

#define TX_FIFO_SIZE (TX_HEADER + 66)
#define RX_FIFO_SIZE (RX_HEADER + 65)

enum adi_phase {
	PHASE_IDLE,
	PHASE_AWAITING, /* sent; the outcome is not known yet */
	PHASE_RECEIVING, /* the outcome is known and takes its course */
};

enum adi_lplus {
	LPLUS_OFF,
	LPLUS_ON,
	LPLUS_LIMITING,
	LPLUS_TRIPPED
};

struct adi_channel {
	struct adi_state *adi;
	struct sim_port *port;
	unsigned int index;

	u8 tx_fifo[TX_FIFO_SIZE];
	u8 tx_len;
	u8 rx_fifo[RX_FIFO_SIZE];
	u8 rx_len, rx_taken;

	enum adi_phase phase;
	u8 msg_id;
	struct sim_reception rx;
	u64 tick_at;
	struct sim_wakeup wakeup;

	enum adi_lplus lplus;
	unsigned int lplus_trips;
	bool driver_tripped;
	u64 lplus_at, driver_at;
};

struct adi_state {
	struct sim_chip *chip;
	u16 regs[REG_COUNT];
	struct adi_channel channels[SIM_CHIP_PORTS];
	bool had_power;

	/* The SPI command in progress. */
	bool addressed, reading;
	unsigned int reg;
	unsigned int taken; /* octets of that register */
	u16 word;
};

/* A register of a port. */
#define PORT_REG(ch, reg) ((ch)->adi->regs[(reg) + PORT_STRIDE * (ch)->index])

static inline u64 adi_now(const struct adi_channel *ch)
{
	return ch->adi->chip->now;
}

static inline const struct sim_quirks *adi_quirks(const struct adi_channel *ch)
{
	return &ch->adi->chip->quirks;
}

/* adiol100-regs.c */
void adi_raise(struct adi_channel *ch, u16 flags);
void adi_update_pins(struct adi_state *adi);
bool adi_has_clock(const struct sim_chip *chip);

/* adiol100-framer.c */
void adi_framer_reset(struct adi_channel *ch);
void adi_write_ctrl1(struct adi_channel *ch, u16 value);
void adi_write_ctrl2(struct adi_channel *ch, u16 value);
void adi_tx_write(struct adi_channel *ch, u8 value);
u8 adi_rx_read(struct adi_channel *ch);
u8 adi_rx_level(const struct adi_channel *ch);
void adi_framer_reply(struct sim_port *port);
void adi_framer_run(struct adi_channel *ch);

/* adiol100-power.c */
void adi_power_reset(struct adi_channel *ch);
void adi_power_update(struct adi_state *adi);
void adi_power_run(struct adi_channel *ch);
bool adi_driver_works(const struct adi_channel *ch);
void adi_driver_meets_short(struct adi_channel *ch);

#endif /* _IOLINK_SIM_ADIOL100_H */
