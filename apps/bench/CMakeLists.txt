add_executable(floqtop-bench EXCLUDE_FROM_ALL kernels.cpp)
floqtop_source_target(floqtop-bench)
target_link_libraries(floqtop-bench PRIVATE floqtop_study floqtop_lapack)
set_target_properties(floqtop-bench PROPERTIES UNITY_BUILD OFF)
