# The quasi-energy bands of the clean driven quantum well.
parameters: {M: 2, omega: 6.5}
model: {builtin: driven-bhz}
compute:
  bands: {path: [G, X, M, G], points: 241}
