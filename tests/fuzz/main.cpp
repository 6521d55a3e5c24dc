// libFuzzer's entry point. FLOQTOP_FUZZ names the parser.
#include <cstdint>
#include <cstdlib>

#include "targets.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const target = std::getenv("FLOQTOP_FUZZ");
  floqtop::test::feed_parser(target != nullptr ? target : "configuration", {data, data + size});
  return 0;
}
