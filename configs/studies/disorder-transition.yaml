# Disorder destroys the Floquet quantum spin Hall phase, at three sizes.
model: {builtin: driven-bhz}
geometry: {cells: [L, L], boundary: periodic}
disorder: {strength: W, samples: 20, seed: 1}
sweep:
  W: {from: 1, to: 5, points: 9}
  L: [6, 9, 12]
compute:
  pfaffian_bott: {}
