/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Octets on an IO-Link wire. Clauses are those of the Interface and System Specification V1.1.2.
 */
#ifndef _IOLINK_ENGINE_WIRE_H
#define _IOLINK_ENGINE_WIRE_H

#include <linux/bits.h>

/* M-sequence control (A.1.2): direction, channel and address */
#define IOLINK_MC_READ	    0x80
#define IOLINK_MC_PROCESS   0x00
#define IOLINK_MC_PAGE	    0x20
#define IOLINK_MC_DIAGNOSIS 0x40
#define IOLINK_MC_ISDU	    0x60

/* FlowCTRL, the address on the ISDU channel (Table 50) */
#define IOLINK_FLOW_COUNT 0x0f
#define IOLINK_FLOW_START 0x10
#define IOLINK_FLOW_IDLE  0x11
#define IOLINK_FLOW_ABORT 0x1f

#define IOLINK_MC_IDLE	(IOLINK_MC_READ | IOLINK_MC_ISDU | IOLINK_FLOW_IDLE)
#define IOLINK_MC_PROBE (IOLINK_MC_READ | IOLINK_MC_PAGE | IOLINK_DP_MIN_CYCLE)

/* MC and CKT */
#define IOLINK_HEADER_LEN 2

#define IOLINK_CKT_TYPE_0 0x00
#define IOLINK_CKT_TYPE_1 0x40
#define IOLINK_CKT_TYPE_2 0x80

#define IOLINK_CKS_EVENT   BIT(7)
#define IOLINK_CKS_INVALID BIT(6)

#define IOLINK_CHECKSUM_MASK 0x3f
#define IOLINK_CHECKSUM_SEED 0x52

/* Direct parameters (Table B.1) */
#define IOLINK_DP_COMMAND	 0x00
#define IOLINK_DP_MASTER_CYCLE	 0x01
#define IOLINK_DP_MIN_CYCLE	 0x02
#define IOLINK_DP_CAPABILITY	 0x03
#define IOLINK_DP_REVISION	 0x04
#define IOLINK_DP_PDIN		 0x05
#define IOLINK_DP_PDOUT		 0x06
#define IOLINK_DP_VENDOR_ID	 0x07
#define IOLINK_DP_DEVICE_ID	 0x09
#define IOLINK_DP_FUNCTION_ID	 0x0c
#define IOLINK_DP_SYSTEM_COMMAND 0x0f
#define IOLINK_DP_PAGE2		 0x10

#define IOLINK_DP_REVISION_1_0 0x10
#define IOLINK_DP_REVISION_1_1 0x11

/* MasterCommands (Table B.2) */
#define IOLINK_MCMD_FALLBACK	  0x5a
#define IOLINK_MCMD_MASTER_IDENT  0x95
#define IOLINK_MCMD_DEVICE_IDENT  0x96
#define IOLINK_MCMD_STARTUP	  0x97
#define IOLINK_MCMD_OUTPUTS_VALID 0x98
#define IOLINK_MCMD_OPERATE	  0x99 /* in OPERATE: the outputs are invalid */
#define IOLINK_MCMD_PREOPERATE	  0x9a

/* ErrorTypes that a master makes up (Annex C) */
#define IOLINK_ERRTYPE_COMMUNICATION 0x1000
#define IOLINK_ERRTYPE_TIMEOUT	     0x1100
#define IOLINK_ERRTYPE_CHECKSUM	     0x5600
#define IOLINK_ERRTYPE_ILLEGAL	     0x5700
#define IOLINK_ERRTYPE_NO_INDEX	     0x8011
#define IOLINK_ERRTYPE_DENIED	     0x8023
#define IOLINK_ERRTYPE_TOO_LONG	     0x8033

#endif /* _IOLINK_ENGINE_WIRE_H */
