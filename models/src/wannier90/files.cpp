#include "wannier90/files.hpp"

#include <charconv>

#include "support/text.hpp"

namespace floqtop {
namespace {

std::string without_ending(std::string name, std::initializer_list<std::string_view> endings) {
  for (const std::string_view ending : endings) {
    if (name.ends_with(ending)) name.erase(name.size() - ending.size());
  }
  return name;
}

std::string seed_of(const std::filesystem::path& path) {
  return without_ending(path.filename().string(), {".gz", ".tgz", ".tar", ".dat", "_hr", "_tb"});
}

/// If the bytes are a tar archive, replaces them by its Hamiltonian, and returns that member's
/// name.
std::optional<std::string> unpack_archive(std::string& bytes, const std::string& source) {
  constexpr std::size_t block = 512;
  if (bytes.size() < block || bytes.compare(257, 5, "ustar") != 0) return std::nullopt;
  for (std::size_t at = 0; at + block <= bytes.size() && bytes[at] != 0;) {
    const std::string field = bytes.substr(at, 100);
    const std::string name =
        std::filesystem::path(field.substr(0, field.find('\0'))).filename().string();
    const std::string_view digits = trimmed(std::string_view(bytes).substr(at + 124, 12));
    std::size_t size = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), size, 8);
    if (size > bytes.size() - at - block) throw LocatedError(source + ": the archive is truncated");
    const bool is_file = bytes[at + 156] == '0' || bytes[at + 156] == 0;
    if (is_file && !name.starts_with('.') &&
        (name.ends_with("_hr.dat") || name.ends_with("_tb.dat"))) {
      bytes = bytes.substr(at + block, size);
      return name;
    }
    at += block + (size + block - 1) / block * block;
  }
  throw LocatedError(source + ": the archive holds no _hr.dat or _tb.dat file");
}

}  // namespace

namespace wannier90 {

const std::vector<std::string_view>& next_words(LineReader& lines, std::size_t count,
                                                std::string_view what) {
  lines.expect(what);
  const std::vector<std::string_view>& words = lines.words();
  if (words.size() != count) {
    lines.fail(text("expected ", count, count == 1 ? " number" : " numbers", " for ", what,
                    ", but found ", words.size(),
                    lines.bytes_left() == 0 ? "; the file may be truncated" : ""));
  }
  return words;
}

Cell cell_from(const LineReader& lines, const std::vector<std::string_view>& words) {
  constexpr Index farthest = 100000;
  Cell cell{};
  for (std::size_t axis = 0; axis < 3; ++axis)
    cell[axis] = static_cast<int>(lines.integer(words[axis], -farthest, farthest));
  return cell;
}

Wannier90Data read_files(const std::filesystem::path& path,
                         const std::function<std::string(const std::filesystem::path&)>& read) {
  std::string bytes = read(path);
  std::vector<std::string> seeds{seed_of(path)};
  if (const auto member = unpack_archive(bytes, path.string())) seeds.push_back(seed_of(*member));
  Wannier90Data data =
      parse_hamiltonian(decode_text(std::move(bytes), path.string()), path.string());
  data.notes = {text("read ", path.filename().string(), ": ", data.size, " Wannier functions, ",
                     data.blocks.size(), " lattice vectors",
                     data.centres.empty() ? "" : ", the cell and the centres")};

  const auto find_beside = [&](const char* ending) -> std::optional<std::filesystem::path> {
    for (const std::string& seed : seeds) {
      for (const char* packed : {"", ".gz"}) {
        const std::filesystem::path candidate = path.parent_path() / text(seed, ending, packed);
        if (std::error_code unknown; std::filesystem::exists(candidate, unknown)) return candidate;
      }
    }
    return std::nullopt;
  };
  for (const auto& [ending, apply] : {std::pair("_wsvec.dat", &apply_wsvec),
                                      {".win", &apply_win},
                                      {"_centres.xyz", &apply_centres}}) {
    if (const auto file = find_beside(ending)) {
      const std::string added =
          apply(decode_text(read(*file), file->string()), file->string(), data);
      data.notes.push_back(text("read ", file->filename().string(), ": ", added));
    }
  }
  return data;
}

}  // namespace wannier90

Wannier90Data read_wannier90(const std::filesystem::path& path) {
  return wannier90::read_files(
      path, [](const std::filesystem::path& file) { return read_bytes(file, max_data_bytes); });
}

}  // namespace floqtop
