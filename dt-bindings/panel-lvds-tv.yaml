# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/panel-lvds-tv.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: LVDS television panels

maintainers:
  - DRI Development <dri-devel@lists.freedesktop.org>

description: |
  Television panels with one, two or four LVDS links. They accept a window of
  timings rather than one mode, need their supplies, video and backlight
  switched in a timed order, and select features with option pins. Many have a
  built-in converter, the power stage that drives the backlight's LEDs or
  fluorescent tubes, which has a timed order of its own.

  VCC is the supply of the panel's logic. The converter has a supply (VBL), a
  PWM input for dimming, and an on/off input (BLON).

  A model's compatible implies its timing window, voltages and delays. Any other
  panel uses "panel-lvds-tv" and gives them in properties.

  These names, and those of the delays (T2 to T6, Ton, Ton1, Toff and TPWM), are
  from the Innolux (formerly Chi Mei) datasheets. Other makers number their delays
  differently. An option pin is asserted when it is high at the panel's connector.

# A node that lists only "panel-lvds" is not ours.
select:
  properties:
    compatible:
      contains:
        enum:
          - innolux,v315b1-l04
          - innolux,v315b5-le3
          - innolux,v315h1-p02
          - innolux,v315h3-ls2
          - innolux,v320b1-l07
          - panel-lvds-tv
  required:
    - compatible

properties:
  compatible:
    description:
      The last string is "panel-lvds" only for a host that sends LVDS to no other panel.
    oneOf:
      - minItems: 1
        items:
          - enum:
              # 31.5" 1366x768, one link, 5 V, inverter for fluorescent tubes
              - innolux,v315b1-l04
              # 31.5" 1366x768, one link, LED converter
              - innolux,v315b5-le3
              # 31.5" 1920x1080, two links, no backlight
              - innolux,v315h1-p02
              # 31.5" 1920x1080 120 Hz, four links, 10 bits, LED converter
              - innolux,v315h3-ls2
              # 32" 1366x768, behind a separate timing controller with one link
              - innolux,v320b1-l07
              - panel-lvds-tv
          - const: panel-lvds
      - minItems: 2
        items:
          - {} # The panel's own compatible
          - const: panel-lvds-tv
          - const: panel-lvds

  power-supply:
    description: VCC, the supply of the panel's logic.

  sellvds-gpios:
    maxItems: 1
    description:
      SELLVDS, which selects between the VESA and JEIDA mappings of colour bits
      to LVDS pairs. If absent, the pin is tied to a level or left unconnected so
      as to match data-mapping.

  odsel-gpios:
    maxItems: 1
    description:
      ODSEL, which selects the overdrive table for 60 Hz when asserted, and that
      for 50 Hz otherwise. Overdrive speeds up the pixels' response.

  rpf-gpios:
    maxItems: 1
    description: RPF, which turns the picture by 180 degrees.

  ld-en-gpios:
    maxItems: 1
    description:
      LD_EN, which enables local dimming of the backlight behind dark parts of
      the picture.

  scn-en-gpios:
    maxItems: 1
    description:
      SCN_EN, which makes the backlight scan, that is, blink in step with the
      frames to lessen motion blur.

  mode-3d-gpios:
    # The name also matches the reboot modes' pattern, which has another type.
    $ref: /schemas/types.yaml#/definitions/phandle-array
    description:
      2D/3D, which selects 3D, with frames for the left and right eye in turn.

  strap-gpios:
    minItems: 1
    maxItems: 4
    description:
      Further pins that are asserted just while the panel is powered, such as
      those that select 6 or 8 bits, standby or the scan direction.

  i2c-bus:
    $ref: /schemas/types.yaml#/definitions/phandle
    description: The I2C bus on which the panel answers at address 0x61.

  v33-supply:
    description:
      V33V, the logic supply of the row and column drivers. This and the next
      four supplies are for a panel that has no timing controller to make them,
      and whose inputs are the column drivers' own bus (RSDS).

  vaa-supply:
    description: VAA, the analogue supply of the column drivers.

  vref-supply:
    description: VREF, the reference for the grey levels (gamma).

  vgl-supply:
    description: VGL, the negative voltage that turns a row's transistors off.

  vgh-supply:
    description: VGH, the voltage that turns a row's transistors on.

  vbl-supply:
    description: VBL, the supply of the built-in backlight converter.

  blon-gpios:
    maxItems: 1
    description: BLON, the converter's on/off input, asserted for on.

  pwms:
    minItems: 1
    items:
      - description: The converter's dimming input.
      - description:
          ADIM, which sets the lamp current by a voltage of 0 to 3.3 V, through
          a low-pass filter.

  pwm-names:
    minItems: 1
    items:
      - const: pdim
      - const: adim

  analog-dimming:
    type: boolean
    description:
      The dimming PWM feeds a low-pass filter, and the converter takes the
      resulting voltage.

  err-gpios:
    maxItems: 1
    description: ERR, the converter's fault output, asserted on a fault.

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Initial brightness, on a linear scale from the converter's least duty
      cycle, at which it is still lit, to 100 %.
    maximum: 255
    default: 255

  power-off-at-boot-ms:
    description:
      The firmware leaves VCC off, and it has been off for at least this long
      when the operating system starts.

  power-rise-max-ms:
    description:
      T1, the longest time from switching VCC to its being valid. A rise that
      the regulator's node states takes its place.
    maximum: 10000

  power-to-video-max-ms:
    description: T2, the longest time from VCC on to valid LVDS.
    minimum: 1
    maximum: 10000

  power-to-video-min-ms:
    description:
      The least T2, the shortest time from valid VCC and enable-gpios to LVDS.
    maximum: 10000

  video-off-to-power-off-min-ms:
    description:
      The least T3, the shortest time from the end of LVDS to VCC off.
    maximum: 10000

  reset-hold-min-ms:
    description:
      The shortest time from valid VCC to the release of reset-gpios. With this
      or reset-to-video-min-ms, the reset is asserted just while the panel is
      off or starting.
    maximum: 10000

  reset-to-video-min-ms:
    description: The shortest time from the release of reset-gpios to LVDS.
    maximum: 10000

  video-off-to-power-off-max-ms:
    description: T3, the longest time from the end of LVDS to VCC off.
    minimum: 1
    maximum: 10000

  power-off-min-ms:
    description: T4, the shortest time from VCC off to VCC on.
    maximum: 10000

  video-to-backlight-min-ms:
    description: T5, the shortest time from valid LVDS to backlight on.
    maximum: 10000

  backlight-off-to-video-off-min-ms:
    description: T6, the shortest time from backlight off to the end of LVDS.
    maximum: 10000

  vbl-to-blon-min-ms:
    description: Ton, the shortest time from VBL on to BLON on.
    maximum: 10000

  blon-off-min-ms:
    description: Ton1, the shortest time from BLON off to BLON on.
    maximum: 10000

  blon-off-to-vbl-off-min-ms:
    description: Toff, the shortest time from BLON off to VBL off.
    maximum: 10000

  pwm-delay-min-ms:
    description:
      TPWM, the shortest time from VBL on to the start of the PWM, and from then
      to BLON on.
    maximum: 10000

  vcc-range-microvolt:
    description: The operating range of VCC.
    items:
      - description: least voltage
        minimum: 1
        maximum: 100000000
      - description: greatest voltage
        minimum: 1
        maximum: 100000000

  vbl-range-microvolt:
    description: The operating range of VBL.
    items:
      - description: least voltage
        minimum: 1
        maximum: 100000000
      - description: greatest voltage
        minimum: 1
        maximum: 100000000

  dimming-range-hz:
    description: The frequencies that the converter's dimming input accepts.
    items:
      - description: least frequency
        minimum: 1
        maximum: 1000000
      - description: typical frequency
        minimum: 1
        maximum: 1000000
      - description: greatest frequency
        minimum: 1
        maximum: 1000000

  min-duty-percent:
    description: The least duty cycle at which the backlight stays lit.
    minimum: 1
    maximum: 100
    default: 10

  sellvds-high-mapping:
    $ref: /schemas/types.yaml#/definitions/string
    description: The family of mappings that a high SELLVDS selects.
    enum: [jeida, vesa]

  pixel-clock-hz:
    description:
      The one pixel clock, of all links together, that the source can make. Each
      frame rate is then made from it by the lengths of a line and a frame alone.
    items:
      - minimum: 1000

  timing-window:
    type: object
    additionalProperties: false
    description:
      The timings that the panel accepts. As in datasheets, and unlike in
      panel-timing, the clock and the horizontal figures are per link. With two
      links, for example, they are half of those of the whole picture.

    properties:
      clock-range-hz:
        items:
          - description: least clock
            minimum: 1000
          - description: typical clock
            minimum: 1000
          - description: greatest clock
            minimum: 1000

      hactive:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: Active clocks in a line.
        minimum: 1
        maximum: 65535

      htotal:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description: Least, typical and greatest number of clocks in a line.
        minItems: 3
        maxItems: 3
        items:
          minimum: 1
          maximum: 65535

      hfront-porch:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description: Least, typical and greatest clocks before the sync.
        minItems: 3
        maxItems: 3
        items:
          maximum: 65535

      hsync-len:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description: Least, typical and greatest clocks of the sync.
        minItems: 3
        maxItems: 3
        items:
          maximum: 65535

      hback-porch:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description: Least, typical and greatest clocks after the sync.
        minItems: 3
        maxItems: 3
        items:
          maximum: 65535

      vactive:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: Active lines in a frame.
        minimum: 1
        maximum: 65535

      vtotal:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description: Least, typical and greatest number of lines in a frame.
        minItems: 3
        maxItems: 3
        items:
          minimum: 1
          maximum: 65535

      vtotal-typical:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description:
          The typical number of lines in a frame, for each band of frame rates.
          Defaults to the typical value of vtotal.
        minItems: 1
        maxItems: 4
        items:
          minimum: 1
          maximum: 65535

      vfront-porch:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description: Least, typical and greatest lines before the sync.
        minItems: 3
        maxItems: 3
        items:
          maximum: 65535

      vsync-len:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description: Least, typical and greatest lines of the sync.
        minItems: 3
        maxItems: 3
        items:
          maximum: 65535

      vback-porch:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description: Least, typical and greatest lines after the sync.
        minItems: 3
        maxItems: 3
        items:
          maximum: 65535

      frame-rate-ranges-hz:
        description: The bands of frame rates that the panel accepts.
        minItems: 1
        maxItems: 4
        items:
          items:
            - description: least rate
              minimum: 1
              maximum: 1000
            - description: greatest rate
              minimum: 1
              maximum: 1000

      frame-rates-millihertz:
        $ref: /schemas/types.yaml#/definitions/uint32-array
        description: The frame rates to use, the preferred one first.
        minItems: 1
        maxItems: 8
        items:
          minimum: 1000
          maximum: 1000000

      link-count:
        $ref: /schemas/types.yaml#/definitions/uint32
        description: The number of LVDS links. Defaults to the number of ports.
        enum: [1, 2, 4]

    required:
      - clock-range-hz
      - hactive
      - htotal
      - vactive
      - vtotal
      - frame-rate-ranges-hz

  port:
    $ref: /schemas/graph.yaml#/properties/port
    description:
      The only link, or all links where the source splits them by itself.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports
    description:
      One port per link. Of two links, one carries the odd pixels and the other
      the even ones, counted from 1. Of four, port@N carries pixels N + 1,
      N + 5 and so on.

    patternProperties:
      '^port@[01]$':
        $ref: /schemas/graph.yaml#/$defs/port-base
        unevaluatedProperties: false

        properties:
          dual-lvds-odd-pixels:
            type: boolean
            description: This link, of two, carries the odd pixels.

          dual-lvds-even-pixels:
            type: boolean
            description: This link, of two, carries the even pixels.

        not:
          required: [dual-lvds-odd-pixels, dual-lvds-even-pixels]

      '^port@[23]$':
        $ref: /schemas/graph.yaml#/properties/port

      '^port@([4-9a-f]|[0-9a-f]{2,})$': false

    anyOf:
      - required: [port@0]
      - required: [port@1]

    dependencies:
      port@2: [port@0, port@1, port@3]
      port@3: [port@2]

    if:
      required: [port@0, port@1]
      not:
        required: [port@2]
    then:
      oneOf:
        - properties:
            port@0:
              required: [dual-lvds-odd-pixels]
            port@1:
              required: [dual-lvds-even-pixels]
        - properties:
            port@0:
              required: [dual-lvds-even-pixels]
            port@1:
              required: [dual-lvds-odd-pixels]
        - patternProperties:
            '^port@[01]$':
              properties:
                dual-lvds-odd-pixels: false
                dual-lvds-even-pixels: false

required:
  - compatible

not:
  required: [port, ports]

dependencies:
  analog-dimming: [pwms, blon-gpios]
  default-brightness: [pwms]
  pwm-names: [pwms]
  reset-hold-min-ms: [reset-gpios]
  reset-to-video-min-ms: [reset-gpios]
  v33-supply: [vaa-supply, vref-supply, vgl-supply, vgh-supply]
  vaa-supply: [v33-supply]
  vref-supply: [v33-supply]
  vgl-supply: [v33-supply]
  vgh-supply: [v33-supply]

allOf:
  - $ref: panel-common.yaml#
  - $ref: /schemas/display/lvds.yaml#

  - if:
      required: [panel-timing]
    then:
      properties:
        pixel-clock-hz: false

  - if:
      required: [backlight]
    then:
      properties:
        vbl-supply: false
        blon-gpios: false
        pwms: false

  - if:
      required: [analog-dimming]
    then:
      properties:
        dimming-range-hz: false
        min-duty-percent: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - innolux,v315b5-le3
              - innolux,v315h3-ls2
    then:
      properties:
        analog-dimming: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - innolux,v315b1-l04
              - innolux,v315b5-le3
              - innolux,v315h1-p02
              - innolux,v315h3-ls2
    then:
      properties:
        vcc-range-microvolt: false

  # These describe the built-in converter, so they need one of its inputs.
  - if:
      properties:
        vbl-supply: false
        blon-gpios: false
        pwms: false
    then:
      properties:
        err-gpios: false
        vbl-range-microvolt: false
        dimming-range-hz: false
        min-duty-percent: false
        vbl-to-blon-min-ms: false
        blon-off-min-ms: false
        blon-off-to-vbl-off-min-ms: false
        pwm-delay-min-ms: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - innolux,v315b1-l04
              - innolux,v315b5-le3
              - innolux,v315h1-p02
              - innolux,v315h3-ls2
              - innolux,v320b1-l07
    then:
      properties:
        data-mirror: false
        reset-gpios: false
        strap-gpios: false
        vbl-range-microvolt: false
        dimming-range-hz: false
        min-duty-percent: false
        sellvds-high-mapping: false
        timing-window: false
      required:
        - power-supply
      anyOf:
        - required: [port]
        - required: [ports]
    else:
      required:
        - data-mapping
        - width-mm
        - height-mm
      dependencies:
        sellvds-gpios: [sellvds-high-mapping]
      if:
        not:
          required: [panel-timing]
      then:
        properties:
          timing-window:
            required: [frame-rates-millihertz]
        required:
          - timing-window

  - if:
      properties:
        compatible:
          contains:
            const: innolux,v315b1-l04
    then:
      properties:
        data-mapping:
          enum: [jeida-24, vesa-24]
          default: jeida-24
        ld-en-gpios: false
        scn-en-gpios: false
        err-gpios: false
        vbl-to-blon-min-ms:
          minimum: 500
        blon-off-to-vbl-off-min-ms:
          minimum: 500
        ports:
          not:
            required: [port@0, port@1]
    else:
      properties:
        pwms:
          maxItems: 1
        pwm-names:
          maxItems: 1

  - if:
      properties:
        compatible:
          contains:
            const: innolux,v315b5-le3
    then:
      properties:
        data-mapping:
          enum: [jeida-24, vesa-24]
          default: vesa-24
        odsel-gpios: false
        rpf-gpios: false
        ld-en-gpios: false
        scn-en-gpios: false
        power-rise-max-ms: false
        power-to-video-max-ms:
          maximum: 200
        video-off-to-power-off-max-ms:
          maximum: 1100
        power-off-min-ms:
          minimum: 500
        video-to-backlight-min-ms:
          minimum: 500
        backlight-off-to-video-off-min-ms:
          minimum: 100
        vbl-to-blon-min-ms:
          minimum: 300
        blon-off-min-ms:
          minimum: 300
        blon-off-to-vbl-off-min-ms:
          minimum: 300
        pwm-delay-min-ms:
          minimum: 1
        ports:
          not:
            required: [port@0, port@1]

  - if:
      properties:
        compatible:
          contains:
            enum:
              - innolux,v315h1-p02
              - innolux,v320b1-l07
    then:
      properties:
        data-mapping:
          enum: [jeida-24, vesa-24]
          default: vesa-24
        odsel-gpios: false
        rpf-gpios: false
        ld-en-gpios: false
        scn-en-gpios: false
        vbl-supply: false
        blon-gpios: false
        pwms: false

  - if:
      properties:
        compatible:
          contains:
            const: innolux,v315h1-p02
    then:
      properties:
        ports:
          properties:
            port@0:
              anyOf:
                - required: [dual-lvds-odd-pixels]
                - required: [dual-lvds-even-pixels]
            port@2: false
          required:
            - port@0
            - port@1

  - if:
      properties:
        compatible:
          contains:
            const: innolux,v315h3-ls2
    then:
      properties:
        data-mapping:
          enum: [jeida-30, vesa-30]
          default: vesa-30
        mode-3d-gpios:
          maxItems: 1
        odsel-gpios: false
        rpf-gpios: false
        vbl-to-blon-min-ms:
          minimum: 300
        blon-off-min-ms:
          minimum: 300
        blon-off-to-vbl-off-min-ms:
          minimum: 300
        pwm-delay-min-ms:
          minimum: 100
        ports:
          required:
            - port@3
    else:
      properties:
        mode-3d-gpios: false
        i2c-bus: false

  - if:
      properties:
        compatible:
          contains:
            const: innolux,v320b1-l07
    then:
      properties:
        sellvds-gpios: false
        ports:
          not:
            required: [port@0, port@1]
    else:
      properties:
        v33-supply: false
        vaa-supply: false
        vref-supply: false
        vgl-supply: false
        vgh-supply: false

unevaluatedProperties: false

examples:
  - |
    /* One link, with the built-in backlight converter */
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "innolux,v315b5-le3";
        power-supply = <&vcc_12v>;
        data-mapping = "vesa-24";
        sellvds-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>;
        vbl-supply = <&vbl_24v>;
        blon-gpios = <&gpio 3 GPIO_ACTIVE_HIGH>;
        err-gpios = <&gpio 5 GPIO_ACTIVE_HIGH>;
        pwms = <&pwm 0 6250000 0>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };

  - |
    /* Two links, with the board's own backlight */
    panel {
        compatible = "innolux,v315h1-p02";
        power-supply = <&vcc_12v>;
        backlight = <&backlight>;

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;
                dual-lvds-odd-pixels;

                endpoint {
                    remote-endpoint = <&lvds0_out>;
                };
            };

            port@1 {
                reg = <1>;
                dual-lvds-even-pixels;

                endpoint {
                    remote-endpoint = <&lvds1_out>;
                };
            };
        };
    };

  - |
    /* Four links, with every option */
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "innolux,v315h3-ls2";
        power-supply = <&vcc_12v>;
        data-mapping = "jeida-30";
        sellvds-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>;
        ld-en-gpios = <&gpio 6 GPIO_ACTIVE_HIGH>;
        scn-en-gpios = <&gpio 7 GPIO_ACTIVE_HIGH>;
        mode-3d-gpios = <&gpio 8 GPIO_ACTIVE_HIGH>;
        i2c-bus = <&i2c1>;
        vbl-supply = <&vbl_24v>;
        blon-gpios = <&gpio 3 GPIO_ACTIVE_HIGH>;
        err-gpios = <&gpio 5 GPIO_ACTIVE_HIGH>;
        pwms = <&pwm 0 6250000 0>;
        default-brightness = <180>;

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;

                endpoint {
                    remote-endpoint = <&lvds0_out>;
                };
            };

            port@1 {
                reg = <1>;

                endpoint {
                    remote-endpoint = <&lvds1_out>;
                };
            };

            port@2 {
                reg = <2>;

                endpoint {
                    remote-endpoint = <&lvds2_out>;
                };
            };

            port@3 {
                reg = <3>;

                endpoint {
                    remote-endpoint = <&lvds3_out>;
                };
            };
        };
    };

  - |
    /* A panel described from its datasheet */
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "panel-lvds-tv";
        width-mm = <698>;
        height-mm = <392>;
        data-mapping = "vesa-24";
        sellvds-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>;
        sellvds-high-mapping = "jeida";

        power-supply = <&vcc_12v>;
        vcc-range-microvolt = <10800000 13200000>;
        power-rise-max-ms = <10>;
        power-to-video-max-ms = <200>;
        video-off-to-power-off-max-ms = <1100>;
        power-off-min-ms = <500>;
        video-to-backlight-min-ms = <500>;
        backlight-off-to-video-off-min-ms = <100>;

        vbl-supply = <&vbl_24v>;
        vbl-range-microvolt = <22800000 25200000>;
        blon-gpios = <&gpio 3 GPIO_ACTIVE_HIGH>;
        pwms = <&pwm 0 6250000 0>;
        dimming-range-hz = <150 160 170>;
        min-duty-percent = <10>;
        vbl-to-blon-min-ms = <300>;
        blon-off-min-ms = <300>;
        blon-off-to-vbl-off-min-ms = <300>;
        pwm-delay-min-ms = <1>;

        timing-window {
            clock-range-hz = <60000000 76000000 82000000>;
            hactive = <1366>;
            htotal = <1442 1560 2006>;
            vactive = <768>;
            vtotal = <776 806 1018>;
            frame-rate-ranges-hz = <47 53>, <57 63>;
            frame-rates-millihertz = <60000 59940 50000 48000 47952>;
        };

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };
...
