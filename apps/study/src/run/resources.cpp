#include "run/resources.hpp"

#include <omp.h>
#include <sys/resource.h>
#include <unistd.h>

#include <atomic>
#include <fstream>

#include "reading/text_file.hpp"
#include "support/text.hpp"

namespace floqtop {
namespace {

std::atomic<int> processes_here = 1;

/// The word at this position of a file, as a positive number.
std::optional<double> number_in(const std::filesystem::path& path, int position = 0) {
  std::ifstream file(path);
  std::string word;
  for (int j = 0; j <= position; ++j) file >> word;
  const std::optional<double> value = file ? parse_real(word) : std::nullopt;
  return value > 0.0 ? value : std::nullopt;
}

std::optional<double> number_in_environment(const char* name) {
  const char* value = std::getenv(name);
  const std::optional<double> number = value != nullptr ? parse_real(value) : std::nullopt;
  return number > 0.0 ? number : std::nullopt;
}

void tighten(std::optional<double>& limit, std::optional<double> other, double factor = 1) {
  if (other && (!limit || *other * factor < *limit)) limit = *other * factor;
}

std::optional<double> free_memory() {
  std::ifstream file("/proc/meminfo");
  for (std::string word; file >> word;) {
    if (double kibibytes = 0; word == "MemAvailable:" && file >> kibibytes) return 1024 * kibibytes;
  }
  return std::nullopt;
}

}  // namespace

GroupLimits control_group_limits(const std::filesystem::path& root) {
  GroupLimits limits;
  std::ifstream groups(root / "proc/self/cgroup");
  // Lines are "0::/path" in version 2, and "4:memory:/path" in version 1.
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    for (auto group = std::filesystem::path(path).relative_path();; group = group.parent_path()) {
      const std::filesystem::path folder = root / "sys/fs/cgroup" / controllers / group;
      tighten(limits.bytes, number_in(folder / "memory.max"));
      tighten(limits.bytes, number_in(folder / "memory.limit_in_bytes"));
      tighten(limits.processors, number_in(folder / "cpu.max"),
              1 / number_in(folder / "cpu.max", 1).value_or(1e5));
      tighten(limits.processors, number_in(folder / "cpu.cfs_quota_us"),
              1 / number_in(folder / "cpu.cfs_period_us").value_or(1e5));
      if (group.empty()) break;
    }
  }
  return limits;
}

void share_machine_with(int processes) { processes_here = std::max(processes, 1); }

int usable_threads() {
  if (std::getenv("OMP_NUM_THREADS") != nullptr) return omp_get_max_threads();
  std::optional<double> count = omp_get_num_procs();
  // Processes that are not bound to their own cores each see the whole machine.
  const double share = 1.0 / processes_here;
  tighten(count, static_cast<double>(sysconf(_SC_NPROCESSORS_ONLN)), share);
  tighten(count, control_group_limits().processors, share);
  tighten(count, number_in_environment("SLURM_CPUS_PER_TASK"));
  return std::max(1, static_cast<int>(std::lround(count.value_or(1))));
}

double usable_memory() {
  constexpr double mebibyte = 1 << 20;
  const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
  std::optional<double> bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * page;
  tighten(bytes, free_memory());
  tighten(bytes, control_group_limits().bytes);
  tighten(bytes, number_in_environment("SLURM_MEM_PER_NODE"), mebibyte);
  if (const auto cores = number_in_environment("SLURM_CPUS_ON_NODE"))
    tighten(bytes, number_in_environment("SLURM_MEM_PER_CPU"), *cores * mebibyte);
  bytes = bytes.value_or(0) / processes_here;
  // The BLAS maps large buffers that it barely touches, and these count against a limit on
  // addresses.
  const double mapped =
      page * number_in("/proc/self/statm").value_or(0) + 128 * mebibyte * omp_get_max_threads();
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) continue;
    tighten(bytes, std::max(0.0, static_cast<double>(limit.rlim_cur) - mapped));
  }
  return bytes.value_or(0);
}

std::string memory_shortage(double bytes) {
  const double available = usable_memory();
  if (bytes <= available) return {};
  return text("needs about ", describe_bytes(bytes), " of memory, but ", describe_bytes(available),
              " is available");
}

std::string describe_bytes(double bytes) {
  double value = bytes / 1e6;
  for (const char* unit : {" MB", " GB", " TB"}) {
    if (value < 999.5) return text_with_digits(3, value, unit);
    value /= 1000;
  }
  return text_with_digits(3, value, " PB");
}

}  // namespace floqtop
