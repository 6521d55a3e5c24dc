# Haldane's model: the Chern number, the curvature that sums to it, and the Wannier centre that winds.
parameters: {m: 0.2, t2: 0.15}
model: {builtin: haldane}
compute:
  chern: {}
  bands: {path: [G, K, M, G]}
  berry_curvature: {}
  wannier_centres: {}
