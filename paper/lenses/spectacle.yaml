# The stop is at the centre about which the eye turns.
format: 1
name: A toric spectacle lens
aperture: {stop_diameter: 4}
field: {angle: 20}
surfaces:
  - {radius: 60, thickness: 4, medium: 1.5}
  - {shape: torus, parameters: {r1: 100, r2: 25}, thickness: 27}
  - {stop: true}
