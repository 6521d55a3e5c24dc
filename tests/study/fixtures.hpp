// Configurations from text, and folders that clean up after themselves.
#pragma once

#include <fstream>

#include "run/run.hpp"
#include "support/matrices.hpp"

namespace floqtop::test {

inline Setup setup_of(const std::string& yaml, const std::vector<Override>& overrides = {}) {
  return read_setup(Configuration(yaml, "job.yaml", ".", overrides), 0);
}

/// The message with which `floqtop check` would refuse it.
inline std::string fault_of(const std::string& yaml, const std::vector<Override>& overrides = {}) {
  return refusal([&] {
    const Configuration configuration(yaml, "job.yaml", ".", overrides);
    return check_plan(Plan(configuration));
  });
}

inline std::string repeated(const std::string& piece, int count) {
  std::string result;
  for (int j = 0; j < count; ++j) result += piece;
  return result;
}

class TemporaryFolder {
 public:
  TemporaryFolder() {
    std::string pattern = (std::filesystem::temp_directory_path() / "floqtop é XXXXXX").string();
    REQUIRE(mkdtemp(pattern.data()) != nullptr);
    path_ = pattern;
  }
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  std::filesystem::path write(const std::string& name, const std::string& content) const {
    std::filesystem::create_directories((path_ / name).parent_path());
    std::ofstream(path_ / name, std::ios::binary) << content;
    return path_ / name;
  }

 private:
  std::filesystem::path path_;
};

}  // namespace floqtop::test
