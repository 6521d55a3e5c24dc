// YAML configurations from C++.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "floqtop/system.hpp"

namespace floqtop {

/// Parameters, or dotted keys such as "solver.tolerance", with values as they would be written.
using Overrides = std::map<std::string, std::string>;

struct RunOptions {
  Overrides overrides;
  /// The folder for results. Without one nothing is written, and a study cannot be resumed.
  std::optional<std::filesystem::path> output;
  /// Remove earlier results rather than resume, refuse or back them up.
  bool overwrite = false;
};

struct RunSummary {
  std::string json;    ///< the contents of summary.json
  std::string report;  ///< what the command line prints
  /// False if a value of a single run is undefined or unconverged.
  bool complete = true;
};

/// Does what `floqtop run` does. Warnings go to standard error.
/// @throws InvalidInput with the command line's message.
[[nodiscard]] RunSummary run(const std::filesystem::path& configuration,
                             const RunOptions& options = {});

/// The system that a configuration describes: its first sample, at the first point of any sweep.
/// @throws InvalidInput with the command line's message.
[[nodiscard]] System load_system(const std::filesystem::path& configuration,
                                 const Overrides& overrides = {});

}  // namespace floqtop
