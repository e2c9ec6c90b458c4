# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/iolink/linux,iolink-sim.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Simulated IO-Link master board

maintainers:
  - IO-Link for Linux <linux-kernel@vger.kernel.org>

description:
  Not hardware, but a place for the nodes of transceivers in a virtual machine.
  The module iolink-sim makes its default board of them, with each chip wired
  as its node says. Once an attribute of the setup has been written in configfs,
  the board no longer follows the tree.

properties:
  compatible:
    const: linux,iolink-sim

  interrupt-controller: true

  '#address-cells':
    const: 0

  '#interrupt-cells':
    description:
      A pin and the trigger. Any number is a pin, and leads to the chip or
      port that names it.
    const: 2

  pinctrl-use-default: true

  spi:
    type: object
    description:
      The bus, with chip selects 0 to 7. A chip can take its clock only from
      the one on the previous chip select. Where a node is of no chip that is
      modelled, nothing answers.

required:
  - compatible
  - interrupt-controller
  - '#interrupt-cells'
  - spi

additionalProperties:
  description: Pin settings, which have no effect.
  type: object

examples:
  - |
    #include <dt-bindings/interrupt-controller/irq.h>

    simulator: iolink-sim {
        compatible = "linux,iolink-sim";
        interrupt-controller;
        #address-cells = <0>;
        #interrupt-cells = <2>;

        spi {
            #address-cells = <1>;
            #size-cells = <0>;

            iolink@0 {
                compatible = "maxim,max14819";
                reg = <0>;
                interrupt-parent = <&simulator>;
                interrupts = <24 IRQ_TYPE_LEVEL_LOW>;
                maxim,crystal-frequency = <14745600>;
            };
        };
    };
