cmake_minimum_required(VERSION 3.25)
project(floqtop VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Floquet Hamiltonians and topological invariants of lattice models")

option(FLOQTOP_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(FLOQTOP_MPI "Use MPI if it is installed" ON)
option(FLOQTOP_WERROR "Treat compiler warnings in the source as errors" OFF)

include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(core)
add_subdirectory(models)
add_subdirectory(apps/study)
add_subdirectory(apps/cli)

if(FLOQTOP_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(apps/bench)
endif()
