# The five-step drive from trivial, through a Chern phase, to the anomalous phase with an edge state
# in both gaps. J and delta are swept in units of pi.
parameters: {J: J_over_pi*pi, delta: delta_over_pi*pi}
model: {builtin: five-step}
sweep:
  J_over_pi: {from: 0.05, to: 3.05, points: 31}
  delta_over_pi: {from: 0.1, to: 0.9, points: 17}
compute:
  chern: {}
  winding: {gaps: [0, pi/T]}
