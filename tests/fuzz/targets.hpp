// Each parser on arbitrary bytes. It may refuse them, but must not crash, hang or throw anything
// else.
#pragma once

#include <string>

namespace floqtop::test {

/// `target` is expression, configuration, npy, text, market or wannier90. Returns whether the bytes
/// were accepted.
bool feed_parser(const std::string& target, const std::string& bytes);

}  // namespace floqtop::test
