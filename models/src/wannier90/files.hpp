// The parsers of the single files. Each throws LocatedError with the line.
#pragma once

#include "floqtop/wannier90.hpp"
#include "reading/text_file.hpp"

namespace floqtop::wannier90 {

/// An _hr.dat or _tb.dat file, told apart by their contents.
[[nodiscard]] Wannier90Data parse_hamiltonian(std::string_view content, const std::string& source);

/// Each of these adds to what the Hamiltonian's file gave, and returns what it added, in words.
std::string apply_wsvec(std::string_view content, const std::string& source, Wannier90Data& data);
std::string apply_win(std::string_view content, const std::string& source, Wannier90Data& data);
std::string apply_centres(std::string_view content, const std::string& source, Wannier90Data& data);

/// read_wannier90, with every file fetched by `read`.
[[nodiscard]] Wannier90Data read_files(
    const std::filesystem::path& path,
    const std::function<std::string(const std::filesystem::path&)>& read);

/// The words of the next line, which must be `count`.
const std::vector<std::string_view>& next_words(LineReader& lines, std::size_t count,
                                                std::string_view what);

/// The first three words as a lattice vector R.
[[nodiscard]] Cell cell_from(const LineReader& lines, const std::vector<std::string_view>& words);

[[nodiscard]] inline Cell opposite(const Cell& r) { return {-r[0], -r[1], -r[2]}; }

}  // namespace floqtop::wannier90
