// The command line. Each command returns the exit status.
#pragma once

#include <memory>

#include "run/team.hpp"

namespace floqtop {

enum ExitStatus : int { exit_done = 0, exit_failure = 1, exit_bad_input = 2, exit_undefined = 3 };

/// Joins the other processes of a parallel job.
using Connect = std::unique_ptr<Transport> (*)();

/// Defined only in a program that is built with MPI.
[[nodiscard]] std::unique_ptr<Transport> connect_with_mpi();

/// `arguments` leaves out the program's name. Without `connect`, every process works alone.
[[nodiscard]] int run_program(const Names& arguments, Connect connect);

/// `team` is null unless this is one of several processes.
[[nodiscard]] int command_run(const Names& arguments, Team* team);
[[nodiscard]] int command_check(const Names& arguments);
[[nodiscard]] int command_models(const Names& arguments);
[[nodiscard]] int command_log(const Names& arguments);
[[nodiscard]] int command_reproduce(const Names& arguments);

}  // namespace floqtop
