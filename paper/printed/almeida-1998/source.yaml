# The values of the July 1998 text, model-transcribed from its LaTeX source and left as printed. Only the notation
# is changed: products have a star, and a printed 1/2 r is 1/(2*r).
format: 1
title: Almeida's text of July 1998
citation: >-
  J. B. Almeida, A General Method for the Determination of Matrix Coefficients for High Order Optical System
  Modelling, preprint dated July 1998
remark: >-
  Its values are model-transcribed. We have not seen the tables of the revised version in the journal, so all that
  follows is about the July 1998 text alone.

tables:
  - title: Table 1 (sphere)
    file: table-1.csv
    subject: sphere
    order: 7
    transformation: refraction
    columns: {Refraction (S'): S}
  - title: Table 1 (sphere)
    file: table-1.csv
    subject: sphere
    order: 7
    transformation: forward_offset
    columns: {Forward offset (X_1): X}
  - title: Table 1 (sphere)
    file: table-1.csv
    subject: sphere
    order: 7
    transformation: backward_offset
    columns: {Backward offset (X_2): X}
  - title: Table 2 (torus)
    file: table-2.csv
    subject: torus
    order: 3
    transformation: refraction
    columns: {Refraction (s'): s, Refraction (t'): t}
  - title: Table 2 (torus)
    file: table-2.csv
    subject: torus
    order: 3
    transformation: forward_offset
    columns: {Forward offset (x'): x, Forward offset (y'): y}
  - title: Translation series
    file: translation.csv
    subject: space
    order: 7
    transformation: translation
    basis: real
    complete: true
  - title: Pupil series
    file: pupil.csv
    subject: space
    order: 7
    transformation: pupil
    basis: real
    complete: true
    without: [y, y_p]

monomials: [
  1000, 0010, 2100, 2001, 1110, 1011, 0120,
  0021, 3200, 3101, 3002, 2210, 2111, 2012, 1220, 1121,
  1022, 0230, 0131, 0032, 4300, 4201, 4102, 4003, 3310,
  3211, 3112, 3013, 2320, 2221, 2122, 2023,
  1330, 1231, 1132, 1033, 0340, 0241, 0142, 0043]

errata:
  - cause: The printed forward offset is the true backward offset with r replaced by -r.
    correct:
      sphere/forward_offset/X/2.1.1.1: 1/(4*r^2)
      sphere/forward_offset/X/1.2.2.0: 1/(4*r^2)
      sphere/forward_offset/X/3.2.1.1: 3/(16*r^4)
      sphere/forward_offset/X/3.1.1.2: 1/(8*r^3)
      sphere/forward_offset/X/2.3.2.0: 3/(16*r^4)
      sphere/forward_offset/X/2.2.2.1: 7/(16*r^3)
      sphere/forward_offset/X/2.1.2.2: 1/(4*r^2)
      sphere/forward_offset/X/1.3.3.0: 1/(8*r^3)
      sphere/forward_offset/X/1.2.3.1: 1/(4*r^2)
  - cause: The printed backward offset is the true forward offset with r replaced by -r.
    correct:
      sphere/backward_offset/X/2.1.1.1: 0
      sphere/backward_offset/X/1.2.2.0: 0
      sphere/backward_offset/X/3.2.1.1: 0
      sphere/backward_offset/X/3.1.1.2: 0
      sphere/backward_offset/X/2.3.2.0: 0
      sphere/backward_offset/X/2.2.2.1: -1/(16*r^3)
      sphere/backward_offset/X/2.1.2.2: 0
      sphere/backward_offset/X/1.3.3.0: 0
      sphere/backward_offset/X/1.2.3.1: 0
  - cause: The linear term that scales the direction by the index ratio is missing.
    correct:
      torus/refraction/s/0.0.1.0: nu
      torus/refraction/t/0.0.0.1: nu
  - cause: A term is missing, which comes from the change of the yz curvature away from the vertex.
    correct:
      torus/refraction/t/2.1.0.0: nu*(nu - 1)/(2*r1^2*(r1 + r2)) - (nu - 1)*r2/(2*r1^2*(r1 + r2)^2)
  - cause: The cells for x' and y' stand in each other's columns.
    correct:
      torus/forward_offset/x/2.0.0.1: 0
      torus/forward_offset/y/2.0.0.1: 1/(2*r1)
      torus/forward_offset/x/0.2.1.0: 1/(2*(r1 + r2))
      torus/forward_offset/y/0.2.1.0: 0

formulas:
  - transformation: pupil
    output: s
    printed: (x_p - x)/sqrt((x_p - x)^2 + z_p^2)
    correct: (x_p - x)/sqrt((x_p - x)^2 + (y_p - y)^2 + z_p^2)
    without: [y, y_p]
    cause: The root lacks the other coordinate, so the formula and its series hold for meridional rays only.
  - transformation: pupil
    output: t
    printed: (y_p - y)/sqrt((y_p - y)^2 + z_p^2)
    correct: (y_p - y)/sqrt((x_p - x)^2 + (y_p - y)^2 + z_p^2)
    without: [x, x_p]
    cause: The root lacks the other coordinate, so the formula and its series hold for meridional rays only.
