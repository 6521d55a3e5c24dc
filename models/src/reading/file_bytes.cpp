#include <zlib.h>

#include <cerrno>
#include <cstring>
#include <memory>

#include "reading/text_file.hpp"
#include "support/scratch.hpp"
#include "support/text.hpp"

namespace floqtop {

std::string read_bytes(const std::filesystem::path& path, std::size_t max_bytes) {
  const auto fail = [&](const std::string& cause) {
    throw LocatedError(path.string() + ": " + cause);
  };
  const auto too_large = [&] {
    fail(text("the file holds more than the limit of ", max_bytes >> 20U, " MB"));
  };
  std::error_code unknown;
  if (std::filesystem::is_directory(path, unknown)) fail("this is a folder, not a file");
  const std::uintmax_t size = std::filesystem::file_size(path, unknown);
  if (!unknown && size > max_bytes) too_large();

  // zlib passes a file that is not gzipped through unchanged.
  const std::unique_ptr<gzFile_s, decltype(&gzclose)> file(gzopen(path.c_str(), "rb"), &gzclose);
  if (!file) fail(text("cannot read the file: ", std::strerror(errno)));
  // Numbers compress by a factor of ten or so, and a file made to exhaust memory by a thousand.
  constexpr std::size_t max_ratio = 200;
  constexpr std::size_t free_bytes = std::size_t{64} << 20U;
  constexpr unsigned chunk = 1U << 18U;
  std::string bytes;
  if (!unknown) bytes.reserve(size + chunk);
  prefer_huge_pages(bytes.data(), bytes.capacity());
  for (int count = chunk; count == chunk;) {
    const std::size_t used = bytes.size();
    bytes.resize(used + chunk);
    count = gzread(file.get(), bytes.data() + used, chunk);
    bytes.resize(used + static_cast<std::size_t>(std::max(count, 0)));
    if (bytes.size() > max_bytes) too_large();
    if (bytes.size() > free_bytes && bytes.size() / max_ratio > size && !unknown)
      fail(text("the file unpacks to more than the limit of ", max_ratio, " times its size"));
  }
  int status = Z_OK;
  gzerror(file.get(), &status);
  if (status == Z_ERRNO) fail(text("cannot read the file: ", std::strerror(errno)));
  if (status != Z_OK) fail("the gzipped data is truncated or damaged");
  return bytes;
}

}  // namespace floqtop
