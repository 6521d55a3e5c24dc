// Runs a configuration: what the command line, Python and the public C++ function all call.
#pragma once

#include "run/plan.hpp"
#include "run/team.hpp"

namespace floqtop {

struct Progress {
  Index done;
  Index total;
  double seconds_left;
};

struct RunSettings {
  /// Without one nothing is written, and a study cannot be resumed.
  std::optional<std::filesystem::path> folder;
  /// Remove earlier results rather than keep, resume or refuse them.
  bool overwrite = false;
  /// Called after each sample of a study, by one thread at a time.
  std::function<void(const Progress&)> progress;
  /// The other processes of this job, if there are any. This process is their first.
  Team* team = nullptr;
};

struct RunResult {
  /// The last is summary.json.
  std::vector<OutputFile> files;
  /// A few lines for a person.
  std::string report;
  /// A sentence for each value of a single run that is undefined or unconverged.
  Names problems;

  [[nodiscard]] const std::string& summary() const {
    return std::get<std::string>(files.back().content);
  }
};

/// Logs the notes and warnings, checks the memory, and runs a single job or a study.
[[nodiscard]] RunResult run_plan(const Plan& plan, const RunSettings& settings);

[[nodiscard]] RunResult run_single(const Plan& plan, const RunSettings& settings);
[[nodiscard]] RunResult run_study(const Plan& plan, const RunSettings& settings);

/// For every process of a team but the first: computes samples until there are none left.
void assist_study(const Plan& plan, const std::filesystem::path& folder, Team& team);

/// What `floqtop check` prints: sizes, symmetry class and memory.
[[nodiscard]] std::string check_plan(const Plan& plan);

}  // namespace floqtop
