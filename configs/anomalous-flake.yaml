# That edge state on a flake: the spectrum by edge weight, and the density of the state nearest pi/T.
parameters: {J: 2.3*pi}
model: {builtin: five-step}
geometry: {cells: [14, 14], boundary: open}
compute:
  spectrum: {}
  density: {energy: pi/T}
