// The commands that measure: a simulated state, or a device through its folder.
#pragma once

#include "tdoped/commands/sample.h"
#include "tdoped/commands/states.h"
#include "tdoped/learning/learner.h"
#include "tdoped/learning/simulator.h"
#include "tdoped/learning/tester.h"

namespace tdoped::commands {

/// What `learn` and `test` share.
struct MeasuringOptions {
  /// A state needs it. A folder has that of its plan.
  std::optional<int> nullity;
  double delta = 0.05;
  /// Spend the paper's count, rather than stop when the data suffice.
  bool theorem_budget = false;
  Sampler sampler = Sampler::kAuto;
  double readout_error = 0;
  std::uint64_t seed = 1;
};

struct LearnOptions : MeasuringOptions {
  /// By default 0.1. A folder's data are what they are: only an epsilon that is given can be
  /// missed.
  std::optional<double> epsilon;
  bool mixed = false;
};
struct Learning : Result, LearnedState {
  double theorem_copies = 0;
  std::string sampler;
  bool certified = false;
  std::optional<double> true_distance;  ///< For a simulated state.
  Figure figure;
};
Learning learn(const Operand& state_or_folder, const InputOptions& input,
               const LearnOptions& options);

struct TestOptions : MeasuringOptions {
  double close = 0;
  double far = 0.5;
  std::optional<Shots> shots;  ///< For each setting, in place of a budget.
};
struct Testing : Result, TestResult {
  double theorem_copies = 0;
  std::string sampler;
};
Testing test(const Operand& state_or_folder, const InputOptions& input, const TestOptions& options);

/// With a size, a nullity or a preparation it is the first round, and otherwise the second.
struct PlanOptions {
  std::optional<int> modes;
  std::optional<int> nullity;
  std::optional<Operand> prepare;
  double epsilon = 0.1;
  double delta = 0.05;
  bool flat = false;  ///< Only u3 and cx, in this round and the next.
};
struct Plan : Result {
  int round = 1;
  std::vector<std::string> circuits;
  Shots shots = 0;
};
Plan plan(const Path& folder, const InputOptions& input, const PlanOptions& options);

struct Measurement : Result {
  int round = 1;
  std::vector<std::string> files;
};
Measurement measure(const Path& folder, const Operand& state, const InputOptions& input,
                    const ShotOptions& options);

}  // namespace tdoped::commands
