#include <iconv.h>

#include <algorithm>
#include <array>

#include "reading/text_file.hpp"
#include "support/text.hpp"

namespace floqtop {
namespace {

using namespace std::string_view_literals;

/// Appends as much of the input as is valid in its encoding, as UTF-8, and returns the rest.
std::string_view convert(std::string_view input, const char* encoding, std::string& output) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return input;
  const std::size_t used = output.size();
  output.resize(used + 3 * input.size());
  char* in = const_cast<char*>(input.data());
  char* out = output.data() + used;
  std::size_t in_left = input.size();
  std::size_t out_left = output.size() - used;
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  output.resize(output.size() - out_left);
  return input.substr(input.size() - in_left);
}

/// UTF-16 or UTF-32 by its mark or, without one, by the zero bytes around plain letters.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  if (bytes.size() < 4 || bytes[0] == bytes[1]) return nullptr;
  if (bytes[1] == 0 && bytes[3] == 0) return bytes[2] == 0 ? "UTF-32LE" : "UTF-16LE";
  return bytes[0] == 0 && bytes[2] == 0 ? "UTF-16BE" : nullptr;
}

/// Line by line, since one comment in Latin-1 does not make the rest of a file so.
std::string from_narrow(std::string_view bytes) {
  std::string output;
  while (!bytes.empty()) {
    std::string_view line = bytes.substr(0, bytes.find('\n') + 1);
    if (line.empty()) line = bytes;
    bytes.remove_prefix(line.size());
    const std::size_t used = output.size();
    if (std::all_of(line.begin(), line.end(),
                    [](char c) { return static_cast<unsigned char>(c) < 0x80; })) {
      output += line;
    } else if (!convert(line, "UTF-8", output).empty()) {
      output.resize(used);
      // Five bytes have no meaning in this code page.
      while (!(line = convert(line, "WINDOWS-1252", output)).empty()) {
        output += '?';
        line.remove_prefix(1);
      }
    }
  }
  return output;
}

/// Rewrites line ends and invisible characters in place; no replacement is longer than its
/// original.
void normalise(std::string& content) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 9> replacements{
      {{"\r\r\n", "\n"},
       {"\r\n", "\n"},
       {"\r", "\n"},
       {"\ufeff", ""},
       {"\u200b", ""},
       {"\u00a0", " "},
       {"\u2009", " "},
       {"\u202f", " "},
       {"\x1a", ""}}};
  std::size_t written = 0;
  for (std::size_t read = 0; read < content.size();) {
    const char c = content[read];
    const std::string_view rest = std::string_view(content).substr(read);
    const auto* const found =
        (c >= ' ' && c < 0x7f) || c == '\n'
            ? replacements.end()
            : std::find_if(replacements.begin(), replacements.end(),
                           [&](const auto& pair) { return rest.starts_with(pair.first); });
    if (found == replacements.end()) {
      content[written++] = content[read++];
      continue;
    }
    read += found->first.size();
    for (const char replacement : found->second) content[written++] = replacement;
  }
  content.resize(written);
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& source) {
  if (const char* encoding = wide_encoding(bytes)) {
    std::string converted;
    if (!convert(bytes, encoding, converted).empty()) {
      throw LocatedError(
          text(source, ": the file looks like ", encoding, " text, but is truncated or damaged"));
    }
    bytes = std::move(converted);
  } else if (std::any_of(bytes.begin(), bytes.end(),
                         [](char c) { return static_cast<unsigned char>(c) >= 0x80; })) {
    bytes = from_narrow(std::string_view(bytes).substr(bytes.starts_with("\ufeff") ? 3 : 0));
  }
  if (bytes.find('\0') != std::string::npos)
    throw LocatedError(source + ": this is not a text file");
  normalise(bytes);
  return bytes;
}

}  // namespace floqtop
