# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/iolink/maxim,max14819.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Maxim MAX14819 dual IO-Link master transceiver

maintainers:
  - IO-Link for Linux <linux-kernel@vger.kernel.org>

description:
  Two IO-Link master ports, each with a framer, a controller for the L+ switch
  and a digital input, on a full-duplex SPI bus in mode 0. The chip is clocked
  by a crystal or, without maxim,crystal-frequency, through CLKI.

properties:
  compatible:
    oneOf:
      - const: maxim,max14819
      - items:
          - const: maxim,max14819a
          - const: maxim,max14819

  reg:
    maxItems: 1

  spi-max-frequency:
    description: The limit is 15.6 MHz where VL is below 2.5 V.
    maximum: 20000000

  interrupts:
    description: The IRQ pin, which is open drain and a low level.
    maxItems: 1

  clocks:
    description: 3.6864 MHz at CLKI.
    maxItems: 1

  '#clock-cells':
    description: CLKO, at 3.6864 MHz.
    const: 0

  clock-output-names:
    maxItems: 1

  enable-gpios:
    description:
      A line that enables the circuit around the chip, which has no such pin
      itself. Describe a line that several chips share as a fixed regulator.
    maxItems: 1

  vcc-supply:
    description: The 24 V supply.

  v5-supply:
    description: 5 V, unless the internal regulator makes it.

  vl-supply:
    description: The supply of the logic pins.

  maxim,chip-address:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The levels of the pins A1 and A0.
    maximum: 3
    default: 0

  maxim,crystal-frequency:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Of the crystal, in Hz.
    enum: [3686400, 7372800, 14745600]

  maxim,clock-output:
    type: boolean
    description: CLKO feeds other chips and has to run at all times.

  maxim,cq-current-limit-microamp:
    description:
      The highest C/Q current limit that the board is built for. It holds for
      both ports.
    enum: [100000, 200000, 300000, 500000]

  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

patternProperties:
  '^port@[01]$':
    type: object
    $ref: iolink-port.yaml#
    unevaluatedProperties: false

    properties:
      reg:
        description: 0 for port A, 1 for port B.
        maximum: 1

      maxim,leds:
        type: boolean
        description: LD1 drives a red LED and LD2 a green one.

      maxim,lplus-blanking-us:
        description:
          How long the L+ switch stays in its current limit before it opens.
          The FETs of the board have to survive a short circuit for that long.
        enum: [5500, 16500, 55000, 165000]
        default: 5500

      maxim,lplus-retry-ms:
        description:
          The pause before L+ is switched on again after an overload. With 0
          it stays off.
        enum: [0, 400, 4000, 12000]
        default: 0

      maxim,lplus-current-doubling:
        type: boolean
        description:
          The board can carry twice the current that its sense resistor sets,
          which the chip then allows while L+ is above 18 V.

required:
  - compatible
  - reg
  - interrupts

dependencies:
  '#clock-cells': ['maxim,clock-output']
  clock-output-names: ['#clock-cells']

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - oneOf:
      - required: ['maxim,crystal-frequency']
      - required: [clocks]

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/interrupt-controller/irq.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        first: iolink@0 {
            compatible = "maxim,max14819a", "maxim,max14819";
            reg = <0>;
            spi-max-frequency = <10000000>;
            interrupt-parent = <&gpio>;
            interrupts = <17 IRQ_TYPE_LEVEL_LOW>;
            maxim,crystal-frequency = <14745600>;
            maxim,clock-output;
            maxim,cq-current-limit-microamp = <200000>;
            #clock-cells = <0>;
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;
                label = "X1";
                maxim,leds;
                maxim,lplus-blanking-us = <55000>;
                maxim,lplus-retry-ms = <4000>;
            };

            port@1 {
                reg = <1>;
                label = "X2";
                iolink,class-b;
                class-b-supply = <&actuator_supply>;
            };
        };

        iolink@1 {
            compatible = "maxim,max14819";
            reg = <1>;
            spi-max-frequency = <10000000>;
            interrupt-parent = <&gpio>;
            interrupts = <23 IRQ_TYPE_LEVEL_LOW>;
            clocks = <&first>;
            maxim,chip-address = <2>;
        };
    };
