# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/iolink/iolink-port.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: IO-Link master port

maintainers:
  - IO-Link for Linux <linux-kernel@vger.kernel.org>

description:
  One connector of an IO-Link (IEC 61131-9) master, as a child node of its
  transceiver.

select: false

properties:
  reg:
    description: The channel of the transceiver.
    maxItems: 1

  label:
    description: The name that is printed beside the connector.

  iolink,class-b:
    type: boolean
    description:
      Pins 2 and 5 carry the extra supply of port class B. Without this, the
      port is of class A and pin 2 is a digital input.

  class-b-supply:
    description:
      Switches the extra supply, where the board can. Its over-current and
      undervoltage are faults of this port.

  gpio-controller:
    description: C/Q is GPIO line 0, and pin 2 of a class A port is line 1.

  '#gpio-cells':
    const: 2

  gpio-line-names:
    description:
      Needed where other nodes refer to the lines. Without it they are named
      after the port.
    minItems: 1
    maxItems: 2

required:
  - reg

dependencies:
  class-b-supply: ['iolink,class-b']
  gpio-controller: ['#gpio-cells']

additionalProperties: true
