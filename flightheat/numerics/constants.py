"""Physical constants, in SI. Those of air and the Earth are the 1976 standard atmosphere's."""

GAS_CONSTANT = 287.05287
"""Of undissociated air, J/(kg K)."""
GAMMA = 1.4
"""Ratio of specific heats of cold air."""
COLD_SPECIFIC_HEAT = GAS_CONSTANT * GAMMA / (GAMMA - 1.0)
STANDARD_GRAVITY = 9.80665
EARTH_RADIUS = 6_356_766.0
STEFAN_BOLTZMANN = 5.670374419e-8
ROOM_TEMPERATURE = 293.0
ROOM_ENTHALPY = 3e5
"""Of air, roughly, in J/kg: that of a cold wall."""
INCH, FOOT = 0.0254, 0.3048
POUND = 0.45359237
POUND_FORCE = STANDARD_GRAVITY * POUND
ATMOSPHERE = 101_325.0
