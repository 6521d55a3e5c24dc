// The computations that write one matrix.
#include "compute/momenta.hpp"
#include "compute/workspace.hpp"

namespace floqtop {
namespace {

using MatrixSource = std::shared_ptr<const Matrix> (*)(Workspace&, Frame, const Point&);

Computation matrix_computation(const Request& request, MatrixSource source) {
  const Point k = read_single_momentum(request, request.section({"k"}));
  const auto run = [source, k, file = request.name + ".npy"](Workspace& work) {
    return Outcome{.files = {{file, source(work, work.setup().solver.frame, k)}}};
  };
  return {.shows_start = true, .run = run};
}

}  // namespace

Computation prepare_propagator(const Request& request) {
  request.require(request.setup.drive().has_value(),
                  "a drive; for a static model give drive.period");
  Computation computation =
      matrix_computation(request, [](Workspace& work, Frame frame, const Point& k) {
        const std::shared_ptr<const Propagator> propagator = work.propagator(frame, k);
        return std::shared_ptr<const Matrix>(propagator, &propagator->u);
      });
  computation.needs_propagator = true;
  return computation;
}

Computation prepare_floquet_hamiltonian(const Request& request) {
  Computation computation =
      matrix_computation(request, [](Workspace& work, Frame frame, const Point& k) {
        return std::make_shared<const Matrix>(floquet_hamiltonian(*work.spectrum(frame, k)));
      });
  computation.peak_matrices = 1.75;
  computation.kept_matrices = 1;
  return computation;
}

Computation prepare_states(const Request& request) {
  return matrix_computation(request, [](Workspace& work, Frame frame, const Point& k) {
    const std::shared_ptr<const Spectrum> spectrum = work.spectrum(frame, k);
    return std::shared_ptr<const Matrix>(spectrum, &spectrum->states);
  });
}

}  // namespace floqtop
