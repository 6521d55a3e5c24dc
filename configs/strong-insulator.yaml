# The four Z2 indices of a cubic model: [1, 0, 0, 0] here, and [0, 1, 1, 1] with --set m=0.
parameters: {m: -2}
model: {builtin: wilson-dirac-3d}
compute:
  z2: {}
  bands: {}
