// seed_wsvec.dat and seed_centres.xyz.
#include "reading/names.hpp"
#include "support/text.hpp"
#include "wannier90/files.hpp"

namespace floqtop::wannier90 {

std::string apply_wsvec(std::string_view content, const std::string& source, Wannier90Data& data) {
  const Index n = data.size;
  // Each block has a few images. The cap keeps a damaged file from asking for a block per line.
  const std::size_t max_blocks = 64 * data.blocks.size() + 64;
  LineReader lines(content, source, "!#");
  std::map<Cell, Matrix> moved;
  std::map<Cell, std::vector<bool>> seen;
  for (Index entry = 0; entry < std::ssize(data.blocks) * n * n; ++entry) {
    const auto& words = next_words(lines, 5, "a lattice vector and two orbitals");
    const Cell cell = cell_from(lines, words);
    const Index row = lines.integer(words[3], 1, n) - 1;
    const Index column = lines.integer(words[4], 1, n) - 1;
    const auto block = data.blocks.find(cell);
    if (block == data.blocks.end())
      lines.fail(
          "the Hamiltonian has no block for this lattice vector; is the file from another run?");
    std::vector<bool>& done = seen.try_emplace(cell, n * n).first->second;
    if (done[row * n + column]) lines.fail("this matrix element is listed twice");
    done[row * n + column] = true;

    const Index images = lines.integer(next_words(lines, 1, "the number of images")[0], 1, 1000);
    for (Index image = 0; image < images; ++image) {
      const Cell shift = cell_from(lines, next_words(lines, 3, "the shift of an image"));
      const auto target =
          moved
              .try_emplace({cell[0] + shift[0], cell[1] + shift[1], cell[2] + shift[2]},
                           Matrix::Zero(n, n))
              .first;
      target->second(row, column) += block->second(row, column) / static_cast<double>(images);
      if (moved.size() > max_blocks)
        lines.fail("the shifts are too many to be Wigner–Seitz images");
    }
  }
  if (lines.next())
    lines.fail("the file has more elements than the Hamiltonian; is it from another run?");
  data.blocks = std::move(moved);
  return "the Wigner–Seitz shifts";
}

std::string apply_centres(std::string_view content, const std::string& source,
                          Wannier90Data& data) {
  if (!data.centres.empty()) return "not needed";
  LineReader lines(content, source, "");
  lines.expect("the number of entries");
  lines.skip_line();
  // Wannier functions are listed as the element X, before the atoms.
  while (lines.next()) {
    const auto& words = lines.words();
    if (folded(words[0]) != "x") continue;
    if (words.size() != 4) lines.fail("expected X and three coordinates");
    if (std::ssize(data.centres) == data.size)
      lines.fail(text("there are more centres than the ", data.size, " Wannier functions"));
    data.centres.push_back({lines.real(words[1]), lines.real(words[2]), lines.real(words[3])});
  }
  if (std::ssize(data.centres) != data.size) {
    lines.fail(text("the file ends after ", data.centres.size(), " centres, but there are ",
                    data.size, " Wannier functions"));
  }
  return "the centres";
}

}  // namespace floqtop::wannier90
