# The driven quantum well in momentum space: its helical edge states cross the gap at pi/T.
model: {builtin: driven-bhz}
compute:
  spin_chern: {}
  z2: {}
  z2_gap: {gaps: [0, pi/T]}
  wannier_centres: {}
  berry_curvature: {spin: true}
