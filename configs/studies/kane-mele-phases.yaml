# The phase diagram of the Kane-Mele model, with its analytic boundary. That formula holds for
# lambda_r < 2 sqrt(3) lambda_so.
parameters: {lambda_so: 0.06}
model: {builtin: kane-mele}
sweep:
  lambda_r: {from: 0.0025, to: 0.1975, points: 40}
  lambda_v: {from: 0.005, to: 0.395, points: 40}
plot:
  curve: 3*sqrt(3)*lambda_so - sqrt(3)/4*lambda_r^2/lambda_so
compute:
  z2: {}
