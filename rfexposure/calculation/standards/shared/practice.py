"""This software's own choices, which every standard so far follows."""

import math

from rfexposure.calculation.rules.tables import Band, define_policy

MOBILE_FROM_MM = 200.0
PORTABLE_UP_TO_MM = math.nextafter(MOBILE_FROM_MM, 0)
MOBILE_AT_200 = define_policy("mobile-at-200-mm", "A radio at exactly 200 mm is treated as mobile or fixed.")

H_NEEDED_BELOW_MHZ = 30
H_NEEDED = define_policy("magnetic-field-below-30-mhz", "Below 30 MHz a pass on measured fields needs the H field.")

COILS_BELOW_MHZ = 10
USUAL_BANDS_MHZ: tuple[Band, ...] = ((902, 928), (2402, 2480), (5180, 5825))
