# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/iolink/adi,adiol100.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Analog Devices ADIOL100 dual IO-Link master transceiver

maintainers:
  - IO-Link for Linux <linux-kernel@vger.kernel.org>

description:
  Two IO-Link master ports with framers, L+ controllers and digital inputs,
  on an SPI bus in mode 0. The chip has three interrupt pins, a global one and
  one for each port. The ADIOL101 is the same die in a smaller package.

properties:
  compatible:
    oneOf:
      - const: adi,adiol100
      - items:
          - const: adi,adiol101
          - const: adi,adiol100

  reg:
    maxItems: 1

  spi-max-frequency:
    maximum: 26000000

  interrupts:
    description: The global interrupt pin, which is a low level.
    maxItems: 1

  clocks:
    description: The external clock.
    maxItems: 1

  v24-supply:
    description: The 24 V supply.

  ldoin-supply:
    description: The input of the regulator for the core.

  vl-supply:
    description: The supply of the logic pins.

  adi,chip-address:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The pin ADRSEL is low (0), high (1), or pulled down (2) or up (3) by
      1 kOhm.
    maximum: 3
    default: 0

  adi,external-clock:
    type: boolean
    description: The chip has an external clock instead of a crystal.

  adi,clock-divider-code:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The value of the field ClkDiv that suits the clock.
    maximum: 3
    default: 0

  adi,clock-output:
    type: boolean
    description: CLKO feeds other chips and has to run at all times.

  adi,cq-current-limit-microamp:
    description: The highest C/Q current limit that both ports are built for.
    enum: [10000, 15000, 20000, 50000, 100000, 200000, 300000, 500000]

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
        description: 0 for channel A, 1 for channel B.
        maximum: 1

      interrupts:
        description:
          The interrupt pin of this port, which is a low level. Without it,
          the board has to join that pin to the global one.
        maxItems: 1

      adi,led:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: The red and green LED that is beside this connector.
        minimum: 1
        maximum: 4

      adi,lplus-limit-microvolt:
        description:
          The voltage across the sense resistor at which L+ is limited, in
          steps of 200. 1 A through 10 mOhm is 10000. Without it the chip keeps
          its own limit.
        minimum: 200
        maximum: 51000

      adi,lplus-blanking-us:
        description:
          How long L+ may be overloaded before the switch opens. The FETs have
          to survive a short circuit of that length.
        enum: [2000, 4000, 6000, 10000, 20000, 50000, 100000, 200000, 500000]
        default: 6000

      adi,lplus-retry-ms:
        description: The pause after an overload, or 0 to stay off.
        enum: [0, 100, 200, 400, 800, 1575]
        default: 0

required:
  - compatible
  - reg
  - interrupts

dependencies:
  clocks: ['adi,external-clock']

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/interrupt-controller/irq.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        iolink@0 {
            compatible = "adi,adiol100";
            reg = <0>;
            spi-max-frequency = <10000000>;
            interrupt-parent = <&gpio>;
            interrupts = <17 IRQ_TYPE_LEVEL_LOW>;
            adi,cq-current-limit-microamp = <300000>;
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;
                label = "X1";
                interrupts = <22 IRQ_TYPE_LEVEL_LOW>;
                adi,led = <1>;
                adi,lplus-limit-microvolt = <10000>;
            };

            port@1 {
                reg = <1>;
                label = "X2";
                interrupts = <27 IRQ_TYPE_LEVEL_LOW>;
                adi,led = <3>;
                adi,lplus-blanking-us = <50000>;
                adi,lplus-retry-ms = <800>;
            };
        };
    };
