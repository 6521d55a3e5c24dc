// seed_hr.dat and seed_tb.dat. Both list H(R) block by block, times the degeneracy of R. The second
// has the cell before that, and the matrix elements of the position after it.
#include <algorithm>
#include <utility>

#include "support/numbers.hpp"
#include "support/text.hpp"
#include "support/vectors.hpp"
#include "wannier90/files.hpp"

namespace floqtop::wannier90 {
namespace {

class HamiltonianParser {
 public:
  HamiltonianParser(std::string_view content, const std::string& source)
      : lines_(content, source, "!#") {}

  Wannier90Data parse() {
    read_header();
    for (const double degeneracy : degeneracies_) read_block(degeneracy);
    if (has_positions_) read_positions();
    if (lines_.next()) {
      lines_.fail(text("the file goes on after the ", degeneracies_.size(), " blocks of ",
                       data_.size, "×", data_.size, " that its header promises"));
    }
    check_hermitian();
    return std::move(data_);
  }

 private:
  using LineNumbers = Eigen::Matrix<std::size_t, Eigen::Dynamic, Eigen::Dynamic>;

  void read_header() {
    // The first line is free text. If it is blank, the text may have slipped down.
    lines_.skip_line();
    const bool blank = trimmed(lines_.line()).empty();
    LineReader ahead = lines_;
    ahead.expect("the number of Wannier functions");
    const auto is_number = [](std::string_view word) { return parse_real(word).has_value(); };
    if (blank && !std::ranges::all_of(ahead.words(), is_number)) {
      lines_ = ahead;
      ahead.expect("the number of Wannier functions");
    }
    has_positions_ = ahead.words().size() == 3;
    for (int axis = 0; has_positions_ && axis < 3; ++axis) {
      const auto& words = next_words(lines_, 3, "a lattice vector");
      data_.lattice.push_back(
          {lines_.real(words[0]), lines_.real(words[1]), lines_.real(words[2])});
    }
    if (has_positions_ && !are_independent(data_.lattice))
      lines_.fail("the lattice vectors are not linearly independent");
    data_.size =
        lines_.integer(next_words(lines_, 1, "the number of Wannier functions")[0], 1, 1000000);
    read_degeneracies(
        lines_.integer(next_words(lines_, 1, "the number of lattice vectors")[0], 1, 1000000000));
  }

  void read_degeneracies(Index count) {
    while (std::ssize(degeneracies_) < count) {
      lines_.expect("the last degeneracy weight");
      for (const std::string_view word : lines_.words()) {
        const double weight = lines_.real(word);
        if (weight < 1 || weight != std::floor(weight)) {
          lines_.fail(text("expected ", count,
                           " degeneracy weights, whole and positive, but number ",
                           degeneracies_.size() + 1, " is ", weight));
        }
        degeneracies_.push_back(weight);
      }
    }
    // Scripts sometimes write too many. That is harmless only if they are all the same.
    if (std::ssize(degeneracies_) > count &&
        std::ranges::min(degeneracies_) != std::ranges::max(degeneracies_)) {
      lines_.fail(text("there are ", degeneracies_.size(), " degeneracy weights for ", count,
                       " lattice vectors"));
    }
    degeneracies_.resize(count);
  }

  void read_block(double degeneracy) {
    const Index n = data_.size;
    if (real(n) * real(n) > static_cast<double>(lines_.bytes_left())) {
      while (lines_.next()) continue;
      lines_.fail(text("the file is truncated: it ends within block ", data_.blocks.size() + 1,
                       " of ", degeneracies_.size()));
    }
    Cell cell =
        has_positions_ ? cell_from(lines_, next_words(lines_, 3, "a lattice vector R")) : Cell{};
    Matrix block(n, n);
    LineNumbers numbers = LineNumbers::Zero(n, n);
    const std::size_t skip = has_positions_ ? 0 : 3;
    for (Index entry = 0; entry < n * n; ++entry) {
      const auto& words = next_words(lines_, skip + 4, "a matrix element");
      const Cell listed = has_positions_ ? cell : cell_from(lines_, words);
      if (entry == 0) cell = listed;
      if (listed != cell) {
        lines_.fail(text("the lattice vector changes after ", entry, " of its ", n * n,
                         " matrix elements"));
      }
      if (entry == 0 && data_.blocks.contains(cell))
        lines_.fail("this lattice vector is listed twice");
      const Index row = lines_.integer(words[skip], 1, n) - 1;
      const Index column = lines_.integer(words[skip + 1], 1, n) - 1;
      if (std::exchange(numbers(row, column), lines_.number()) != 0)
        lines_.fail("this matrix element is listed twice");
      block(row, column) =
          Complex(lines_.real(words[skip + 2]), lines_.real(words[skip + 3])) / degeneracy;
    }
    data_.blocks.emplace(cell, std::move(block));
    line_numbers_.emplace(cell, std::move(numbers));
  }

  /// The centres are the diagonal of the position at R = 0.
  void read_positions() {
    const Index n = data_.size;
    for (const double degeneracy : degeneracies_) {
      const Cell cell =
          cell_from(lines_, next_words(lines_, 3, "a lattice vector of the position matrix"));
      if (!data_.blocks.contains(cell))
        lines_.fail("the Hamiltonian has no block for this lattice vector");
      if (cell == Cell{}) data_.centres.resize(n);
      for (Index entry = 0; entry < n * n; ++entry) {
        const auto& words = next_words(lines_, 8, "an element of the position matrix");
        const Index row = lines_.integer(words[0], 1, n);
        if (lines_.integer(words[1], 1, n) != row || cell != Cell{}) continue;
        for (std::size_t axis = 0; axis < 3; ++axis)
          data_.centres[row - 1][axis] = lines_.real(words[2 + 2 * axis]) / degeneracy;
      }
    }
  }

  /// H(-R) = H(R)*, to the digits that files have.
  void check_hermitian() const {
    double largest = 0;
    for (const auto& entry : data_.blocks)
      largest = std::max(largest, entry.second.cwiseAbs2().maxCoeff());
    const double allowed = 2e-5 + 1e-4 * std::sqrt(largest);
    for (const auto& [cell, block] : data_.blocks) {
      const auto partner = data_.blocks.find(opposite(cell));
      const Matrix expected = partner == data_.blocks.end() ? Matrix::Zero(data_.size, data_.size)
                                                            : Matrix(partner->second.adjoint());
      Index row = 0;
      Index column = 0;
      const double mismatch = std::sqrt((block - expected).cwiseAbs2().maxCoeff(&row, &column));
      if (mismatch <= allowed) continue;
      lines_.fail_at(line_numbers_.at(cell)(row, column),
                     partner == data_.blocks.end()
                         ? "the Hamiltonian is not Hermitian: there is no block for the opposite "
                           "lattice vector"
                         : text("the Hamiltonian is not Hermitian: this element differs by ",
                                mismatch, " from the conjugate of line ",
                                line_numbers_.at(opposite(cell))(column, row)));
    }
  }

  LineReader lines_;
  Wannier90Data data_;
  bool has_positions_ = false;
  std::vector<double> degeneracies_;
  std::map<Cell, LineNumbers> line_numbers_;
};

}  // namespace

Wannier90Data parse_hamiltonian(std::string_view content, const std::string& source) {
  return HamiltonianParser(content, source).parse();
}

}  // namespace floqtop::wannier90
