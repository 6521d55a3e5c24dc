// The few lines that a person reads after a run.
#pragma once

#include "run/summary.hpp"

namespace floqtop {

/// A label in a column of its own, and a line end.
[[nodiscard]] std::string report_line(const std::string& label, const std::string& content);

/// The model, its shape and its symmetry.
[[nodiscard]] std::string report_system(const Plan& plan, const Hamiltonian& h);

[[nodiscard]] std::string report_single(const SingleRecord& record);
[[nodiscard]] std::string report_study(const StudyRecord& record);
[[nodiscard]] std::string report_files(const std::filesystem::path& folder, const Names& names,
                                       const std::optional<std::filesystem::path>& backup);

}  // namespace floqtop
