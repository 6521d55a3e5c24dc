# The real-space indices of one disordered Kane-Mele sample, from one diagonalisation.
model: {builtin: kane-mele}
geometry: {cells: [9, 9], boundary: periodic}
disorder: {strength: 0.5, seed: 1}
compute:
  bott: {}
  spin_bott: {}
  pfaffian_bott: {}
