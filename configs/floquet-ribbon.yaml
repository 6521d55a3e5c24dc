# Helical edge states of the driven quantum well, coloured by edge and by spin. The branch puts the
# gap at pi/T in the middle of the picture.
model: {builtin: driven-bhz}
geometry: {cells: [infinite, 24], boundary: open}
solver: {branch: 2*pi/T}
compute:
  bands: {path: [0, 1/2, 1], labels: [Γ, X, Γ], points: 161}
