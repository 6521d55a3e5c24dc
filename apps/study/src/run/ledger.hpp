// Which samples of a study are done, and what they gave.
#pragma once

#include <deque>

#include "run/log.hpp"
#include "run/run.hpp"

namespace floqtop {

/// The columns of samples.csv that follow the invariants, and the evidence that each is the least
/// of.
inline constexpr std::array<std::pair<const char*, const char*>, 3> gap_columns{
    {{"least_gap", "gap"}, {"least_spin_gap", "spin_gap"}, {"least_bott_gap", "bott_gap"}}};

class Ledger final : public TaskQueue {
 public:
  /// `earlier` are the records to resume from. `checkpoint` may be null.
  Ledger(const Plan& plan, const RunSettings& settings, const std::vector<SampleRecord>& earlier,
         Checkpoint* checkpoint);

  [[nodiscard]] std::optional<Task> take(bool large) override;
  void submit(const SampleRecord& record) override;
  void stop() override;

  [[nodiscard]] Index resumed() const { return resumed_; }
  [[nodiscard]] const Accuracy& accuracy() const { return accuracy_; }
  /// The invariants, the gaps and the errors: a row for each sample, in sweep order.
  [[nodiscard]] const Table& results() const { return results_; }
  [[nodiscard]] Index invariant_count() const { return invariant_count_; }
  [[nodiscard]] Index first_row(Index point) const { return first_rows_[point]; }

 private:
  void enter(const SampleRecord& record);
  /// In arbitrary units, to estimate the time left.
  [[nodiscard]] double cost_of(const Task& task) const;

  const Plan& plan_;
  const RunSettings& settings_;
  Checkpoint* checkpoint_;
  std::vector<Index> first_rows_{0};
  Table results_;
  Index invariant_count_ = 0;
  Accuracy accuracy_;

  std::mutex mutex_;
  std::array<std::deque<Task>, 2> waiting_;  // small, large
  Index resumed_ = 0;
  Index done_ = 0;
  double cost_done_ = 0;
  double cost_total_ = 0;
  Stopwatch watch_;
};

/// The names of the columns of results(), before a study has run.
[[nodiscard]] Names result_columns(const Setup& setup);

}  // namespace floqtop
