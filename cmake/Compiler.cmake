if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# See floqtop/types.hpp.
set(FLOQTOP_EIGEN_DEFINITIONS EIGEN_MAX_ALIGN_BYTES=64)
add_compile_definitions(${FLOQTOP_EIGEN_DEFINITIONS} EIGEN_DONT_PARALLELIZE)
add_compile_options(-ffp-contract=fast -fno-math-errno -fno-semantic-interposition)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # Inline complex products, without the C rules for infinities; input is checked to be finite.
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-fcx-fortran-rules>)
endif()

# Warnings and include paths for a target of the product's own source.
function(floqtop_source_target target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wnon-virtual-dtor
    -Wno-missing-field-initializers $<$<BOOL:${FLOQTOP_WERROR}>:-Werror>)
endfunction()

# One layer: a library of every source file under src/. Its private headers are visible to the layers
# above it and to the tests, but are not installed.
function(floqtop_layer target)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
  add_library(${target} STATIC ${sources})
  target_include_directories(${target} PUBLIC include src)
    floqtop_source_target(${target})
  if(NOT CMAKE_UNITY_BUILD)
    target_precompile_headers(${target} PRIVATE <Eigen/Core> <filesystem> <functional> <map> <mutex> <sstream>)
  endif()

endfunction()
