// The version of the library and the threads and BLAS it runs on.
#pragma once

#include <string>

namespace floqtop {

[[nodiscard]] std::string version();

/// Name, version and kernel of the BLAS that is loaded, as far as it tells.
[[nodiscard]] std::string blas_description();

/// Threads that one computation may use; by default what OpenMP offers.
[[nodiscard]] int thread_count();

/// Sets the threads of both OpenMP and the BLAS.
/// @throws InvalidInput if count < 1.
void set_thread_count(int count);

}  // namespace floqtop
