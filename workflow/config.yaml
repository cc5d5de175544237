# What the workflow publishes. docs/workflow.md describes each key.
format: 1

edition:
  title: "raymatrix: exact coefficient tables for high-order ray optics"
  version: 1.0.0
  date: 2026-12-21
  authors: [the raymatrix contributors]
  license: MIT

subjects:
  sphere: {orders: [3, 5, 7, 9, 15, 21], print: 7}
  conic: {orders: [3, 7, 11]}
  asphere: {orders: [3, 7, 9]}
  plane: {orders: [3, 7], print: 0}
  cylinder: {orders: [3, 7]}
  torus: {orders: [3, 5, 7]}
  biconic: {orders: [3, 7], print: 0}
  freeform: {orders: [3, 5], print: 0}
  space: {orders: [3, 7, 21], print: 7}

sources:
  almeida-1998: raymatrix:printed/almeida-1998/source.yaml

lenses:
  triplet:
    file: raymatrix:lenses/triplet.yaml
    published: raymatrix:lenses/triplet-smith.csv
    description: >-
      Smith [5] gives this lens with the shares of its surfaces, which we set under ours. In the copy of his
      figures that reached us, PTZ5 of surface 1 had a minus sign; only the plus sign fits his sum.
  telescope:
    file: raymatrix:lenses/telescope.yaml
    description: >-
      Both mirrors of this Ritchey-Chrétien telescope are hyperboloids, chosen so that spherical aberration and
      coma vanish at third order. The higher orders show what is left.
  spectacle:
    file: raymatrix:lenses/spectacle.yaml
    description: >-
      This lens has a spherical front and a toric back, and its stop is at the centre about which the eye turns.
      It has no axis of symmetry, so its series are in the real basis.
