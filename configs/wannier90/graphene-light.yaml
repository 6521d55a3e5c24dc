# Circular light opens a gap at the Dirac point of graphene, and others where it is resonant.
parameters: {photon: 1.5, E0: 0.1}   # eV and V/Å
model: {wannier90: graphene_tb.dat}
drive:
  light: {photon_energy: photon, field: E0, polarization: circular}
compute:
  bands: {path: [[0.60, 0.30], K, [0.7333, 0.3667]], labels: [← Γ, K, M →], points: 201}
