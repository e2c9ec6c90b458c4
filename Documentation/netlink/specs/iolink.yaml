# SPDX-License-Identifier: ((GPL-2.0 WITH Linux-syscall-note) OR BSD-3-Clause)

name: iolink
# One operation table with a policy per operation serves every kernel from 6.1.
protocol: genetlink-legacy
kernel-policy: per-op
uapi-header: linux/iolink_netlink.h

doc: |
  Status, configuration and notifications of IO-Link master ports. Process data
  and parameters go through the character device of a port. Anybody may look;
  a change needs CAP_NET_ADMIN, or carries a writable descriptor of the port.

definitions:
  -
    type: enum
    name: mode
    doc: what a port is set to do
    entries:
      - name: "off"
        doc: unpowered and silent; the mode that every port starts in
      - name: auto
        doc: operate any device that answers
      - name: manual
        doc: operate only a device with the expected identity
      - name: digital-in
        doc: C/Q is a switching input
      - name: digital-out
        doc: C/Q is a switching output
      - name: digital-in-access
        doc: a switching input that wakes its device for parameter requests
  -
    type: enum
    name: state
    doc: what a port is doing
    entries:
      - name: "off"
        doc: switched off, or its power is
      - name: no-device
        doc: looking for a device
      - name: startup
        doc: a device has answered and is being identified
      - name: preoperate
        doc: parameters and events work, process data does not yet
      - name: operate
        doc: exchanging process data
      - name: fault
        doc: the device is refused; parameters and events work where it allows
      - name: digital-in
        doc: C/Q is being sampled
      - name: digital-out
        doc: C/Q is being driven
      - name: unavailable
        doc: the transceiver cannot work; it is set up again when it can
  -
    type: enum
    name: reason
    doc: why a port is not operating
    entries:
      - name: none
        doc: it is operating, or in a digital mode
      - name: port-off
        doc: the mode is off
      - name: power-off
        doc: L+ is switched off
      - name: starting
        doc: start-up is under way
      - name: no-reply
        doc: no device answers the wake-up
      - name: link-lost
        doc: the device stopped answering
      - name: gate
        doc: waiting for the supervisor to release this link
      - name: gate-unattended
        doc: the port is gated and has no supervisor to release it
      - name: vendor-mismatch
        doc: the VendorID is not the expected one
      - name: device-mismatch
        doc: the DeviceID is not the expected one
      - name: revision-mismatch
        doc: the device does not take the expected protocol revision
      - name: cycle-too-short
        doc: the configured cycle is shorter than the device or its rate allows
      - name: bad-parameters
        doc: the device states lengths or M-sequence codes that are not defined
      - name: posted-fault
        doc: userspace has posted an error for this link
      - name: lplus-overload
        doc: L+ is overloaded or shorted
      - name: cq-short
        doc: C/Q is shorted
      - name: undervoltage
        doc: the 24 V supply is low or absent
      - name: overtemperature
        doc: the transceiver is too hot
      - name: no-clock
        doc: the transceiver's clock is missing
      - name: chip-silent
        doc: the transceiver does not answer, or has reset
      - name: bus-error
        doc: transfers to the transceiver fail
      - name: suspended
        doc: the host is suspending, shutting down or removing the port
  -
    type: enum
    name: step
    doc: how far start-up has come, or where it failed
    entries:
      - name: none
        doc: not started
      - name: power-up
        doc: giving the device its boot time
      - name: wake-up
        doc: wake-up pulses and rate search
      - name: read-parameters
        doc: reading cycle time, M-sequence codes, revision and lengths
      - name: master-ident
        doc: announcing a V1.1 master
      - name: read-identity
        doc: reading VendorID, DeviceID and FunctionID
      - name: rewrite-identity
        doc: asking the device to take the expected revision and DeviceID
      - name: preoperate
        doc: switching to PREOPERATE
      - name: page2
        doc: writing the presets of direct parameter page 2
      - name: gate
        doc: waiting to be released
      - name: set-cycle
        doc: writing the cycle time and switching to OPERATE
      - name: operate
        doc: start-up is complete
      - name: fallback
        doc: sending the device back to its switching mode
  -
    type: enum
    name: rate
    doc: transmission rate
    entries:
      - name: none
        doc: not known
      - name: com1
        doc: 4.8 kbit/s
      - name: com2
        doc: 38.4 kbit/s
      - name: com3
        doc: 230.4 kbit/s
  -
    type: enum
    name: mseq
    doc: M-sequence type
    entries:
      - name: type-0
        doc: one on-request octet
      - name: type-1-2
        doc: two on-request octets
      - name: type-1-v
        doc: 8 or 32 on-request octets
      - name: interleaved
        doc: TYPE_1_1 and TYPE_1_2 in turn
      - name: type-2-1
        doc: one octet in
      - name: type-2-2
        doc: two octets in
      - name: type-2-3
        doc: one octet out
      - name: type-2-4
        doc: two octets out
      - name: type-2-5
        doc: one octet each way
      - name: type-2-v
        doc: any other process data
  -
    type: enum
    name: failsafe
    doc: what valid outputs become when their owner closes, dies or misses its watchdog
    entries:
      - name: "off"
        doc: invalid and zero; a digital output goes low (the default)
      - name: invalid
        doc: invalid with the octets unchanged; a digital output stays as it is
      - name: zero
        doc: valid and zero; a digital output goes low
      - name: hold
        doc: valid and unchanged
      - name: pattern
        doc: valid and set to the pattern; as off if the pattern has another length
  -
    type: enum
    name: sync
    doc: what the cycles of a port follow
    entries:
      - name: free
        doc: nothing; the port runs freely
      - name: monotonic
        doc: absolute deadlines of CLOCK_MONOTONIC
      - name: tai
        doc: absolute deadlines of CLOCK_TAI
  -
    type: enum
    name: pacing
    doc: what starts the cycles of an operating port
    entries:
      - name: host
        doc: a timer of the host
      - name: chip
        doc: the cycle timer of the transceiver
  -
    type: flags
    name: cap
    doc: what a transceiver can do
    entries:
      - name: power
        doc: switch L+
      - name: digital-in
        doc: read the level of C/Q
      - name: digital-out
        doc: drive C/Q statically
      - name: pin2-in
        doc: read the level of pin 2
      - name: class-b-power
        doc: switch the second supply of a class B port
      - name: lplus-tuning
        doc: set blanking and retry of the L+ switch
      - name: cq-tuning
        doc: set limit, blanking and retry of the C/Q drivers
      - name: slow-device
        doc: widen the reply window
      - name: leds
        doc: drive port LEDs
  -
    type: flags
    name: offload
    doc: work that a transceiver can take over, with the same result on the wire
    entries:
      - name: checksum
        doc: fill in the checksum of master messages
      - name: rate-search
        doc: run a whole burst of wake-up attempts
      - name: cycle-timer
        doc: start the cycles of a free-running port
  -
    type: enum
    name: action
    doc: something done to a port once
    entries:
      - name: restart
        doc: end the link and start up again
      - name: power-cycle
        doc: switch L+ off for off-ms, then on again
      - name: clear-overload
        doc: switch a supply on again that an overload has latched off
      - name: clear-stats
        doc: zero the counters
      - name: release
        doc: let the gated link with this generation go on to OPERATE

attribute-sets:
  -
    name: port
    attributes:
      - name: id
        type: u32
        doc: N of iolinkN; selects the port
      - name: pad
        type: pad
      - name: fd
        type: u32
        doc: a descriptor of this port, open for writing, in place of CAP_NET_ADMIN
      - name: force
        type: flag
        doc: |
          make a change that disturbs the outputs although another client owns them;
          they go to their fail-safe state first
      - name: name
        type: string
      - name: label
        type: string
        doc: from the board description; absent if it gives none
      - name: path
        type: string
        doc: hardware path, independent of probe order
      - name: controller-id
        type: u32
      - name: channel
        type: u32
        doc: number of the port on its controller
      - name: class-b
        type: flag
      - name: caps
        type: u32
        enum: cap
      # Configuration: in port-get and port-set.
      - name: mode
        type: u32
        enum: mode
      - name: cycle-us
        type: u32
        doc: |
          requested cycle, 400 to 132800, rounded up to the protocol's grid;
          0 for the shortest that the device allows. In digital modes it is the
          sampling period, and 0 means 1 ms.
      - name: power
        type: u8
        checks:
          max: 1
        doc: L+ is on in every mode but off (default 1)
      - name: class-b-power
        type: u8
        checks:
          max: 1
        doc: the second supply is on in every mode but off (default 1)
      - name: expect-vendor-id
        type: u32
        doc: checked in manual and digital-in-access mode; 0 matches any
      - name: expect-device-id
        type: u32
        doc: as expect-vendor-id; a device that differs is asked once to take it
      - name: expect-revision
        type: u8
        doc: 0x10 or 0x11; 0 takes either
      - name: gate
        type: u8
        checks:
          max: 1
        doc: wait before OPERATE for the release action
      - name: failsafe
        type: u32
        enum: failsafe
      - name: failsafe-pattern
        type: binary
        doc: up to 32 octets
      - name: page2-preset
        type: binary
        doc: up to 16 octets, written from address 0x10 at every start-up
      - name: isdu-timeout-ms
        type: u32
        doc: how long a device may answer busy, 100 to 60000 (default 5000)
      - name: slow-device
        type: u8
        checks:
          max: 1
        doc: accept replies later than the specification allows
      - name: lplus-blanking-us
        type: u32
        doc: overload time that L+ tolerates; raised to a step of the transceiver
      - name: lplus-retry-ms
        type: u32
        doc: off time after an overload, raised likewise; 0 stays off until cleared
      - name: input-filter-us
        type: u32
        doc: shorter pulses on digital inputs are ignored; 0 to 100000
      - name: offloads
        type: u32
        enum: offload
        doc: those in use; a subset of offloads-supported
      - name: sync
        type: u32
        enum: sync
      - name: sync-base-us
        type: u32
        doc: base period of a synchronous port, 100 to 132800 (default 1000)
      - name: sync-multiple
        type: u32
        doc: cycle in base periods; 0, or one that the device cannot run, picks the least it can
      - name: sync-offset-us
        type: u32
        doc: cycles start where (time - offset) is a multiple of the cycle
      # Status: in port-get.
      - name: offloads-supported
        type: u32
        enum: offload
      - name: state
        type: u32
        enum: state
      - name: reason
        type: u32
        enum: reason
      - name: step
        type: u32
        enum: step
      - name: generation
        type: u32
        doc: changes with each start-up of a link or of a digital mode; 0 before the first
      - name: powered
        type: flag
        doc: L+ is switched on now
      - name: owner-pid
        type: u32
        doc: present while the outputs have an owner; 0 if that is not a visible process
      - name: outputs-enabled
        type: flag
      - name: locked
        type: flag
        doc: a client holds the parameter lock
      - name: supervised
        type: flag
      - name: device
        type: nest
        nested-attributes: device
        doc: present only while a device is identified
      - name: timing
        type: nest
        nested-attributes: timing
        doc: present only while cycles run
      - name: fault
        type: nest
        multi-attr: true
        nested-attributes: event
        doc: a warning or error that has appeared and not yet disappeared
      - name: faults-dropped
        type: u32
        doc: faults that did not fit in the list of 32 since the link started
      - name: event-seq
        type: u64
        doc: sequence number of the newest event, by which a listener counts its losses
      - name: stats
        type: nest
        nested-attributes: stats
      # Arguments of the other operations.
      - name: event
        type: nest
        nested-attributes: event
      - name: action
        type: u32
        enum: action
      - name: off-ms
        type: u32
        doc: 1 to 60000 (default 1000)
      - name: qualifier
        type: u8
      - name: code
        type: u16
  -
    name: device
    attributes:
      - name: vendor-id
        type: u32
      - name: device-id
        type: u32
      - name: function-id
        type: u32
      - name: revision
        type: u8
      - name: rate
        type: u32
        enum: rate
      - name: min-cycle-us
        type: u32
        doc: as the device states it; 0 if it does not
      - name: isdu
        type: flag
      - name: sio
        type: flag
      - name: pdin-len
        type: u8
        doc: octets on the wire
      - name: pdout-len
        type: u8
      - name: pdin-bits
        type: u16
      - name: pdout-bits
        type: u16
      - name: preoperate-mseq
        type: u32
        enum: mseq
        doc: absent for a V1.0 device
      - name: preoperate-od-len
        type: u8
      - name: operate-mseq
        type: u32
        enum: mseq
        doc: absent if the device states an undefined combination
      - name: operate-od-len
        type: u8
      - name: page1
        type: binary
        doc: direct parameter page 1 as read at start-up, 16 octets
  -
    name: timing
    attributes:
      - name: cycle-us
        type: u32
        doc: the cycle that the device was told
      - name: period-ns
        type: u32
        doc: the cycle as measured, averaged over recent cycles
      - name: pacing
        type: u32
        enum: pacing
      - name: multiple
        type: u32
        doc: of a synchronous port
      - name: in-sync
        type: flag
      - name: bus-overloaded
        type: flag
        doc: the bus cannot carry the cycles of all its operating ports
  -
    name: event
    attributes:
      - name: pad
        type: pad
      - name: seq
        type: u64
        doc: counts the events of a port from 1
      - name: time-ns
        type: u64
        doc: CLOCK_MONOTONIC
      - name: generation
        type: u32
      - name: qualifier
        type: u8
        doc: the whole octet; bit 3 is set for an event of the port itself
      - name: code
        type: u16
  -
    name: stats
    attributes:
      - name: pad
        type: pad
      - name: mseqs
        type: u64
        doc: M-sequences with a good reply
      - name: retries
        type: u64
      - name: no-reply
        type: u64
      - name: late-reply
        type: u64
        doc: a reply that stalled, or began late where the transceiver can tell
      - name: parity
        type: u64
      - name: framing
        type: u64
      - name: checksum
        type: u64
      - name: length
        type: u64
      - name: transmit
        type: u64
        doc: the line did not follow the transmitter
      - name: missed-cycles
        type: u64
      - name: sync-lost
        type: u64
      - name: startups
        type: u64
      - name: link-losses
        type: u64
      - name: requests
        type: u64
        doc: finished parameter requests
      - name: request-errors
        type: u64
      - name: events
        type: u64
      - name: supply-faults
        type: u64
      - name: watchdog-trips
        type: u64
      - name: bus-errors
        type: u64
        doc: failed or corrupted transfers to the transceiver
      - name: chip-resets
        type: u64
  -
    name: controller
    attributes:
      - name: id
        type: u32
      - name: name
        type: string
        doc: name of the device, such as spi0.0
      - name: driver
        type: string
      - name: model
        type: string
      - name: ports
        type: u32
      - name: reason
        type: u32
        enum: reason
        doc: why the transceiver cannot work, or none
      - name: bus-name
        type: string
      - name: bus-load
        type: u32
        doc: estimated share of the bus that the cycles of all its ports take, in thousandths
      - name: cq-limit-ma
        type: u32
        doc: current limit of the C/Q drivers, lowered to a step of the transceiver
      - name: cq-blanking-us
        type: u32
        doc: overload time that C/Q tolerates, raised to a step
      - name: cq-retry-ms
        type: u32
        doc: off time after an overload, raised to a step

operations:
  list:
    -
      name: port-get
      doc: Get one port, or dump all.
      attribute-set: port
      do:
        request:
          attributes: [id]
        reply: &port-reply
          attributes: [id, name, label, path, controller-id, channel, class-b, caps,
                       mode, cycle-us, power, class-b-power, expect-vendor-id,
                       expect-device-id, expect-revision, gate, failsafe, failsafe-pattern,
                       page2-preset, isdu-timeout-ms, slow-device, lplus-blanking-us,
                       lplus-retry-ms, input-filter-us, offloads, sync, sync-base-us,
                       sync-multiple, sync-offset-us, offloads-supported, state, reason, step,
                       generation, powered, owner-pid, outputs-enabled, locked, supervised,
                       device, timing, fault, faults-dropped, event-seq, stats]
      dump:
        reply: *port-reply
    -
      name: port-set
      doc: |
        Change the settings that are given, all or none. A change of mode, cycle,
        power, checks, gate, presets, reply window, offloads or synchronisation
        restarts the link. Fails with ENODEV for an unknown port, EPERM without
        the right, ERANGE for a value out of range, EINVAL for settings that
        contradict each other, EOPNOTSUPP if the hardware cannot, and EBUSY if
        it would disturb outputs that another client owns.
      attribute-set: port
      do:
        request:
          attributes: [id, fd, force, mode, cycle-us, power, class-b-power, expect-vendor-id,
                       expect-device-id, expect-revision, gate, failsafe, failsafe-pattern,
                       page2-preset, isdu-timeout-ms, slow-device, lplus-blanking-us,
                       lplus-retry-ms, input-filter-us, offloads, sync, sync-base-us,
                       sync-multiple, sync-offset-us]
    -
      name: port-act
      doc: |
        Do something once. Fails as port-set does; a release also with ESTALE for
        another generation and EALREADY if the link is not waiting.
      attribute-set: port
      do:
        request:
          attributes: [id, fd, force, action, off-ms, generation]
    -
      name: event-post
      doc: |
        Raise an event of the port for the link with this generation. An error that
        appears holds a gated link in the fault state until it disappears or the
        link is released. Posted faults end with their link. Fails with ESTALE for
        another generation, ENOTCONN without a device, EEXIST for a fault that the
        kernel has raised, and ENOSPC if the list of faults is full.
      attribute-set: port
      do:
        request:
          attributes: [id, fd, generation, qualifier, code]
    -
      name: port-create-ntf
      doc: A port has appeared.
      notify: port-get
      mcgrp: monitor
    -
      name: port-change-ntf
      doc: The state, reason or configuration of a port has changed.
      notify: port-get
      mcgrp: monitor
    -
      name: port-delete-ntf
      doc: A port has gone.
      notify: port-get
      mcgrp: monitor
    -
      name: event-ntf
      doc: An event of a device or of a port.
      attribute-set: port
      event:
        attributes: [id, event]
      mcgrp: monitor
    -
      name: controller-get
      doc: Get one controller, or dump all.
      attribute-set: controller
      do:
        request:
          attributes: [id]
        reply: &controller-reply
          attributes: [id, name, driver, model, ports, reason, bus-name, bus-load,
                       cq-limit-ma, cq-blanking-us, cq-retry-ms]
      dump:
        reply: *controller-reply
    -
      name: controller-set
      doc: Change what the ports of a controller share.
      attribute-set: controller
      flags: [admin-perm]
      do:
        request:
          attributes: [id, cq-limit-ma, cq-blanking-us, cq-retry-ms]

mcast-groups:
  list:
    - name: monitor
