#include "floqtop/study.hpp"

#include "run/run.hpp"

namespace floqtop {
namespace {

std::vector<Override> listed(const Overrides& overrides) {
  std::vector<Override> list;
  for (const auto& [name, value] : overrides) list.push_back({name, value});
  return list;
}

}  // namespace

RunSummary run(const std::filesystem::path& configuration, const RunOptions& options) {
  const Configuration source(configuration, listed(options.overrides));
  const RunResult result =
      run_plan(Plan(source), {.folder = options.output, .overwrite = options.overwrite});
  return {result.summary(), result.report, result.problems.empty()};
}

System load_system(const std::filesystem::path& configuration, const Overrides& overrides) {
  return read_setup(Configuration(configuration, listed(overrides)), 0).system(0);
}

}  // namespace floqtop
