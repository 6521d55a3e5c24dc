# A topological Anderson insulator: trivial when clean, and made topological by disorder.
parameters: {lambda_so: 0.3, lambda_r: 0.3, lambda_v: 1.59, L: 24}
model: {builtin: kane-mele}
geometry: {cells: [L, L], boundary: periodic}
disorder: {strength: W, samples: 5, seed: 1}
sweep:
  W: [0, 2, 4, 6, 8]
compute:
  pfaffian_bott: {}
