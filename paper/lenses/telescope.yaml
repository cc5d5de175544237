# The two conic constants are those that cancel spherical aberration and coma at third order.
format: 1
name: A two-mirror telescope
aperture: {entrance_pupil_diameter: 300}
field: {angle: 0.5}
surfaces:
  - {radius: -1600, kappa: -23/21, thickness: -560, medium: mirror, stop: true}
  - {radius: -720, kappa: -71/14, medium: mirror}
