# A trivial quantum well that the drive turns into a quantum spin Hall insulator, on a disordered
# torus. The Pfaffian-Bott index is 1; with --set omega=12 the drive is too fast, and it is 0.
parameters: {M: 2, omega: 6.5, L: 12, W: 1}
model: {builtin: driven-bhz}
geometry: {cells: [L, L], boundary: periodic}
disorder: {strength: W, samples: 1, seed: 1}
compute:
  pfaffian_bott: {}
  spectrum: {}
  floquet_hamiltonian: {}
