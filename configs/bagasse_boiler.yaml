# Boiler 4 of Wibulswas and Tamnanthong, "Thermal energy analysis in a sugar mill" (1988), in its best case.
# Figures are the paper's unless marked ASSUMED. docs/reference/plant.md sets its results beside ours.
inspection:
  title: Bagasse boiler
  notes: >-
    Inputs from Wibulswas and Tamnanthong (1988). The paper does not print the ambient and feedwater temperatures,
    this case's excess air, the dryer's final moisture or the casing's temperatures: those are assumed.
conditions:
  air_temperature: 25              # ASSUMED
  wind_speed: 0                    # ASSUMED
energy:
  hours_per_year: 2304             # a season of 96 days
  price: 250
  per: t_fuel
  heat_content: 8819 kJ/kg
  efficiency: 0.596
  currency: baht
repairs:
  discount_rate: 15 %
zones:                             # ASSUMED, sized to give about the paper's surface loss
  - name: Furnace walls
    geometry: {shape: wall, height: 14, area: 480}
    emissivity: 0.9
    surface_temperature: 62
  - name: Boiler bank and air heater
    geometry: {shape: wall, height: 9, area: 370}
    emissivity: 0.9
    surface_temperature: 55
boiler:
  name: Boiler 4
  zones: [Furnace walls, Boiler bank and air heater]
  fuel:
    flow: 30000 kg/h
    higher_heating_value: 8819 kJ/kg
    carbon: 22.5 %
    hydrogen: 2.96 %
    oxygen: 21.31 %
    sulphur: 0.07 %
    nitrogen: 0.13 %
    ash: 2.08 %
    moisture: 50.95 %
  excess_air: 110 %                # ASSUMED: the low end of the paper's 110 to 140 %
  flue_temperature: 197
  steam: {flow: 54670 kg/h, pressure: 22 bara, temperature: 380}    # absolute is ASSUMED
  feedwater: {temperature: 70}     # ASSUMED: worked back from the paper's 5,293 kJ of steam per kg of fuel
  blowdown: {flow: 3000 kg/h}
  power: 483 kW                    # 58 kJ per kg of fuel
  what_if:
    less_air: {excess_air: 50 %}   # the figure that the paper quotes as best
    dryer:
      effectiveness: 0.7
      final_moisture: 42 %         # ASSUMED: it gives about the heat that the paper's saving implies
      fuel_saved: 3905 t           # the paper's, read from its Figure 4. Remove it to price our own figure
      power: 88 kW
      price_per_kwh: 0.576
      maintenance_per_year: 50000
      paybacks: [2, 5]
