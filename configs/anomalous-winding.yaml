# The five-step drive: every Chern number is zero, yet both gaps have a chiral edge state.
parameters: {J: 2.5*pi}
model: {builtin: five-step}
compute:
  chern: {}
  winding: {gaps: [0, pi/T]}
