# The prescription is from W. J. Smith, Modern Optical Engineering, 4th edition, pp. 119-121.
format: 1
name: A triplet
aperture: {entrance_pupil_diameter: 29.2}
field: {tangent: 0.21}
surfaces:
  - {radius: 37.40, thickness: 5.90, medium: 1.61272}
  - {radius: -341.48, thickness: 12.93}
  - {radius: -42.65, thickness: 2.50, medium: 1.64769}
  - {radius: 36.40, thickness: 2.00}
  - {stop: true, thickness: 9.85}
  - {radius: 204.52, thickness: 5.90, medium: 1.61272}
  - {radius: -37.05, thickness: 77.405}
